//go:build unix

package test

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func TestOtherOutputsOutliveAClosedPipe(t *testing.T) {
	p := newPlace(t)
	// Descriptor 4 is a pipe whose reader has already gone.
	const gone = "rm -f gone; mkfifo gone; exec 3<>gone 4>gone 3<&-; "
	p.same(gone+"symalign align --save m bitext >&4; cksum < m", "symalign align --save whole bitext > /dev/null; cksum < whole")
	const filter = "cat projected.conll{,,,,,,,,,} | fragfilter --complete --rejected "
	p.same(gone+filter+"r >&4; cat r", filter+"whole > /dev/null; cat whole")
	// With every output closed, even an endless input ends.
	p.ok(gone + "ulimit -t 20; fragfilter --complete --rejected >(:) <(while cat projected.conll; do :; done) >&4")
}

func TestOutputsThatWouldMislead(t *testing.T) {
	p := newPlace(t)
	p.says("symalign align --save twice --lexicon ./twice bitext", 2, "two outputs")
	p.says("fragfilter -z -o out.gz en.conll", 0, "warning: -z writes zstd")
	p.ok("fragfilter --complete -o /dev/null --rejected /dev/null projected.conll")
}

func TestAnOutputFollowsADanglingLink(t *testing.T) {
	p := newPlace(t)
	p.same("mkdir d; ln -s new d/link; ln -s d/link out; fragfilter -o out en.conll; [ -L out ] && cat d/new", "cat en.conll")
	p.says("ln -s loop loop; fragfilter -o loop en.conll", 1, "loop: cannot create")
}

// nobody is the user who stands in for another, where the tests run as root.
const nobody = 65534

// asOrdinaryUser runs a script as someone to whom permissions apply.
func (p place) asOrdinaryUser(script string) (output string, err error) {
	cmd := exec.Command("bash", "-euc", script)
	cmd.Dir = p.dir
	if os.Getuid() == 0 {
		p.ok(`cp "$(command -v fragfilter)" .; chmod 777 . ..`)
		cmd.Env = []string{"PATH=.:/usr/bin:/bin"}
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	text, err := cmd.CombinedOutput()
	return string(text), err
}

func TestAnOutputRespectsPermissions(t *testing.T) {
	p := newPlace(t)
	p.ok("printf old > out; chmod 444 out; mkdir shut; touch shut/open; chmod 666 shut/open; chmod 555 shut")
	t.Cleanup(func() { p.ok("chmod 755 shut") })
	output, err := p.asOrdinaryUser("fragfilter -o out en.conll")
	if err == nil || !strings.Contains(output, "out: cannot create: permission denied") {
		t.Errorf("%v: %s", err, output)
	}
	p.oldFileIsIntact()
	if output, err := p.asOrdinaryUser("fragfilter -o shut/open en.conll; cmp shut/open en.conll"); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

func TestAnOutputKeepsItsOwner(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can make another user's file")
	}
	p := newPlace(t)
	p.ok("cat en.conll de.conll > ours; chmod 666 ours; touch theirs; chown 65534 theirs; fragfilter -o theirs en.conll")
	if output, err := p.asOrdinaryUser("fragfilter -o ours en.conll"); err != nil {
		t.Errorf("%v: %s", err, output)
	}
	for name, owner := range map[string]uint32{"ours": 0, "theirs": nobody} {
		info, err := os.Stat(filepath.Join(p.dir, name))
		if err != nil || info.Sys().(*syscall.Stat_t).Uid != owner || p.read(name) != p.read("en.conll") {
			t.Errorf("%s: %v, %+v", name, err, info)
		}
	}
	p.prints(`ls -A | grep '^\.' || :`, "")
}

func TestAnIgnoredInterruptStaysIgnored(t *testing.T) {
	newPlace(t).same(`mkfifo in; trap '' INT; fragfilter in & exec 3> in; kill -INT $!; sleep 0.1
		cat en.conll >&3; exec 3>&-; wait $!`, "cat en.conll")
}

func TestClaimsOfMemoryAreRefusedUnderALimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("ulimit -v binds only on Linux")
	}
	p := newPlace(t)
	// Either window fits, but not both. The sixth byte of a frame gives the window, here 256 MiB.
	p.write("long", "\x28\xb5\x2f\xfd\x00\x90\x21\x00\x00a b\n")
	p.prints("ulimit -d 600000; convscheme --format text long long long", "a b\na b\na b\n")
	p.says("ulimit -d 600000; symalign align <(cat long; sleep 1) <(cat long; sleep 1)", 1, "zstd window", "ulimit")

	const items, blocks = 30 << 20, 1000
	p.write("list", string(wrap("ftag", 1, append(binary.AppendUvarint(nil, items), make([]byte, items)...))))
	megabyte := packer.EncodeAll(make([]byte, 1<<20), nil)
	p.write("payload", string(container("ftag", 1, blocks<<20, repeatFrame(megabyte, blocks))))
	for _, limit := range []string{"-v 2000000", "-d 400000"} {
		for _, model := range []string{"list", "payload"} {
			p.says("ulimit "+limit+"; ftag tag de.txt -m "+model, 1, model+": ", "more memory")
		}
		p.ok("ulimit " + limit + "; gzip < de.txt | ftag tag -z -m ftag.model | fmst parse -m fmst.model")
	}
}

func repeatFrame(frame []byte, n int) (packed []byte) {
	for range n {
		packed = appendFrame(packed, frame)
	}
	return packed
}

func TestBlankLinesAtTheEndOfOneSide(t *testing.T) {
	p := newPlace(t)
	p.ok(`printf '\n \n\n' | cat de.txt - > padded; printf '\nmore\n' | cat de.txt - > longer`)
	p.same("symalign align -m symalign.model en.txt padded", "symalign align -m symalign.model en.txt de.txt")
	p.same("convscheme padded | projdep --source en.conll --target - pairs", "projdep --source en.conll --target de.txt pairs")
	p.says("symalign align -m symalign.model en.txt longer", 1, "longer:109: sentence 109 has no counterpart")
}

func TestTrainingOnWhatCanTeachNothing(t *testing.T) {
	p := newPlace(t)
	p.ok(`awk -F'\t' -v OFS='\t' 'NF { $7 = $1 - 1; $8 = "_" } 1' en.conll > fillers
		awk -F'\t' -v OFS='\t' 'NF { $2 = "_" } 1' en.conll > wordless`)
	for _, train := range []string{"fmalt train --epochs 1 -m m ", "fmst train --epochs 1 --max-sentences 9 -m m "} {
		p.says(train+"fillers", 1, "fillers: the sentences have no trees")
		p.says(train+"--dev fillers en.conll", 1, "fillers: the sentences have no trees")
		p.says(train+"wordless", 0, "warning: wordless: the sentences have no words")
	}
	p.says("ftag train -m m wordless", 1, "wordless: the sentences have no words")
	p.ok("ftag train --epochs 1 -m m fillers")
}

func TestAClosingCommentGoesWithOneSlice(t *testing.T) {
	p := newPlace(t)
	p.ok("echo '# the end' | cat en.conll - > closed")
	for _, ranges := range []string{":108 109:", ":200 201:300 301:"} {
		p.same("for r in "+ranges+"; do fragfilter --range $r closed; done", "cat closed")
	}
}
