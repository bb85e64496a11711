// Convscheme converts trees between annotation schemes, tag sets and formats.
package main

import (
	"os"

	"treegraft/lib/cli"
)

func main() {
	const description = "Convert trees between annotation schemes, tag sets and formats."
	os.Exit(cli.Main("convscheme", description, new(convert), os.Args[1:]))
}
