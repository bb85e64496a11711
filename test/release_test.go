package test

import (
	"runtime"
	"strings"
	"testing"
)

func TestAReleaseIsWholeAndRunsAwayFromTheCheckout(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(`"$ROOT"/scripts/release --version 9.9 --out dist --platforms ` + runtime.GOOS + "/" + runtime.GOARCH + `
		(cd dist; if command -v sha256sum; then sha256sum -c SHA256SUMS; else shasum -a 256 -c SHA256SUMS; fi)
		tar -xzf dist/*.tar.gz; mv treegraft-9.9-* archive; ls archive/{docs/fmst.md,completions/zsh/_uas}`)
	p.prints("archive/bin/uas --version", "uas (treegraft) 9.9\n")
	p.scores(`PATH=/usr/bin:/bin archive/scripts/induce --source en.conll --target de.conll --forward pairs --out out > /dev/null
		fmst parse -m out/fmst.model de-test.conll | uas --json de-test.conll`, "uas", 70, 100)
	p.prints("ls archive/bin | LC_ALL=C sort", strings.Join(tools, "\n")+"\n")
	p.same("archive/scripts/spread --like de.txt --slices 1 --dir work -- convscheme de.txt", "convscheme de.txt")

	licences := p.read("archive/THIRD-PARTY-LICENSES")
	for _, want := range []string{"Go/LICENSE", "kong/COPYING", "zstd/internal/xxhash/LICENSE.txt", "Caleb Spare"} {
		if !strings.Contains(licences, want) {
			t.Errorf("the licences lack %s", want)
		}
	}
	if strings.Contains(licences, "gzhttp/LICENSE") {
		t.Error("the licences cover a package that no tool holds")
	}
}
