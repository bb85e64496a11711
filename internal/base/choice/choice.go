// Package choice reads an enumeration's value from its name.
package choice

import (
	"fmt"
	"slices"
	"strings"
)

// Set stores the value called text. The names are those of first and the values after it.
func Set[E ~int](value *E, text []byte, first E, names ...string) error {
	i, last := slices.Index(names, string(text)), len(names)-1
	if i < 0 {
		return fmt.Errorf("%q is not one of %s and %s", text, strings.Join(names[:last], ", "), names[last])
	}
	*value = first + E(i)
	return nil
}
