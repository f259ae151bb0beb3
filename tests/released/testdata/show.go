// Loads each file of os.Args[2:], saves it again into the folder os.Args[1], and
// prints as JSON what a user would see of it.
func show(value any) string {
	switch v := value.(type) {
	case lrh.Critical:
		return fmt.Sprint(v.Point().Value, v.Point().Uncertainty, v.Exponent().Value, v.Exponent().Uncertainty, len(v.Approximants()))
	case lrh.System:
		return fmt.Sprint(v.Hopping(), v.GammaSeries(3))
	case lrh.Model:
		return fmt.Sprint(v, v.Latex(), v.Digits())
	}
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return fmt.Sprint(value)
	}
	text := ""
	for i := range list.Len() {
		text += show(list.Index(i).Interface()) + "\n"
	}
	return text
}

shown := map[string]string{}
for _, path := range os.Args[2:] {
	value := lrh.Load(path)
	lrh.Save(filepath.Join(os.Args[1], filepath.Base(path)), value)
	shown[filepath.Base(path)] = fmt.Sprintf("%T: %s", value, show(value))
}
text, _ := json.Marshal(shown)
fmt.Println(string(text))
