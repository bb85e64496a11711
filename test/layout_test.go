package test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// floors are those of docs/code.md, from the top. A folder stands for all that is in it.
var floors = [][]string{
	{"cmd", "test", "internal/testkit", "lib/check", "lib/report"},
	{"internal/recipe", "internal/run", "internal/check", "internal/tools"},
	{"lib/cli"},
	{"lib/project", "lib/fragment", "lib/scheme", "lib/eval", "lib/aligner", "lib/transition", "lib/graph", "lib/parser",
		"lib/tagger", "lib/neural", "lib/tokenizer", "lib/draw"},
	{"internal/bible", "internal/sentences", "internal/wordlist", "internal/syntax"},
	{"internal/nn", "internal/linear", "internal/model", "internal/hub"},
	{"lib/tree"},
	{"lib/conll", "lib/align"},
	{"internal/formats"},
	{"lib/stream"},
	{"internal/base"},
}

// floorOf returns -1 for a package that is on no floor.
func floorOf(dir string) int {
	holds := func(folder string) bool { return strings.HasPrefix(dir+"/", folder+"/") }
	return slices.IndexFunc(floors, func(floor []string) bool { return slices.ContainsFunc(floor, holds) })
}

// eachFile gives the paths of the files under some folders of the checkout that end so.
func eachFile(t *testing.T, ending string, folders []string, use func(name string)) {
	for _, folder := range folders {
		err := fs.WalkDir(os.DirFS(kit.Root()), folder, func(name string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(name, ending) {
				use(name)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestImportsPointDown(t *testing.T) {
	eachFile(t, ".go", []string{"cmd", "internal", "lib"}, func(name string) {
		if strings.HasSuffix(name, "_test.go") {
			return
		}
		floor := floorOf(path.Dir(name))
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(kit.Root(), name), nil, parser.ImportsOnly)
		if floor < 0 || err != nil {
			t.Fatalf("%s is on no floor, or cannot be read: %v", name, err)
		}
		for _, spec := range file.Imports {
			imported, isOurs := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "treegraft/")
			if isOurs && floorOf(imported) < floor {
				t.Errorf("%s imports %s, which is above it", name, imported)
			}
		}
	})
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor := regexp.MustCompile(`[^\pL\pN _-]`)
	eachFile(t, ".md", []string{"README.md", "docs"}, func(name string) {
		page := filepath.Join(kit.Root(), name)
		text, _ := os.ReadFile(page)
		for _, found := range link.FindAllStringSubmatch(string(text), -1) {
			target, anchor := page, found[2]
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
			}
			isAnchor := func(h []string) bool {
				return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
			}
			_, err := os.Stat(target)
			content, _ := os.ReadFile(target)
			if err != nil || anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(string(content), -1), isAnchor) {
				t.Errorf("%s: %s leads nowhere", name, found[0])
			}
		}
	})
}
