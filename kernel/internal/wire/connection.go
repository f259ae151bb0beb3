// Package wire speaks Jupyter's wire protocol: connection files, signed
// messages and the ZeroMQ sockets that carry them (ZMTP 3, without encryption).
//
// It binds only what the connection file names. A message that is badly framed,
// wrongly signed or replayed is dropped, with a line in the log. Each client has
// a queue of its own, and is disconnected if it falls 128 MB behind, so that none
// can hold up the kernel or another client.
package wire

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strconv"
)

// Connection is the content of a connection file.
type Connection struct {
	Transport       string `json:"transport"`
	IP              string `json:"ip"`
	Key             string `json:"key"`
	SignatureScheme string `json:"signature_scheme"`
	ShellPort       int    `json:"shell_port"`
	ControlPort     int    `json:"control_port"`
	StdinPort       int    `json:"stdin_port"`
	IOPubPort       int    `json:"iopub_port"`
	HeartbeatPort   int    `json:"hb_port"`

	// With either of these, clients insist on CurveZMQ encryption.
	CurvePublicKey string `json:"curve_publickey,omitempty"`
	CurveSecretKey string `json:"curve_secretkey,omitempty"`
}

// ReadConnection reads and checks a connection file.
func ReadConnection(path string) (Connection, error) {
	c := Connection{Transport: "tcp", SignatureScheme: "hmac-sha256"}
	content, err := os.ReadFile(path)
	if err != nil {
		return c, err
	}
	if err = json.Unmarshal(content, &c); err == nil {
		err = c.validate()
	}
	if err != nil {
		return c, fmt.Errorf("%s is not a Jupyter connection file: %w", path, err)
	}
	if c.CurvePublicKey != "" || c.CurveSecretKey != "" {
		return c, fmt.Errorf("%s asks for CurveZMQ encryption, which this kernel does not offer; "+
			"set Jupyter's transport_encryption to disabled, and use the ipc transport to keep other users out", path)
	}
	return c, nil
}

func (c Connection) validate() error {
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return fmt.Errorf("the transport %q is neither tcp nor ipc", c.Transport)
	case c.IP == "":
		// To net.Listen, no address means every address.
		return errors.New(`it has no "ip"`)
	case min(c.ShellPort, c.ControlPort, c.StdinPort, c.IOPubPort, c.HeartbeatPort) <= 0:
		return errors.New("it lacks one of the five ports")
	case c.Key != "" && hashes[c.SignatureScheme] == nil:
		return fmt.Errorf("the signature scheme %q is not supported", c.SignatureScheme)
	}
	return nil
}

func (c Connection) listen(port int) (net.Listener, error) {
	if c.Transport == "ipc" {
		path := fmt.Sprintf("%s-%d", c.IP, port)
		removeStaleSocket(path)
		return net.Listen("unix", path)
	}
	host := c.IP
	if host == "*" {
		host = "0.0.0.0"
	}
	return net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
}

// removeStaleSocket removes what a killed kernel left at path. A socket that
// still answers, or a file of another kind, stays and makes binding fail.
func removeStaleSocket(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	if conn, err := net.Dial("unix", path); err == nil {
		_ = conn.Close()
		return
	}
	_ = os.Remove(path)
}
