package stdio

import "os"

// Windows cannot poll an anonymous pipe, so each Sync makes a round trip.

func isEmpty(*os.File) bool { return false }

func awaitText(*os.File) {}
