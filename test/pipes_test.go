package test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestWhatEveryToolAnswers(t *testing.T) {
	p := newPlace(t)
	for _, tool := range tools {
		if r := p.ok(tool + " --help"); !strings.HasPrefix(r.out, "Examples:\n  ") {
			t.Error(r)
		}
		p.prints(tool+" --version | cut -d' ' -f1", tool+"\n")
		p.prints("eval \"$("+tool+" --completions bash)\"; complete -p "+tool+" | grep -c -e --jobs", "1\n")
		p.says(tool+" --no-such-flag", 2, tool+": ", "--help")
	}
	p.says("uas - -", 2, "standard input")
	p.same("fragfilter en.conll - de.conll < projected.conll", "cat en.conll projected.conll de.conll")
	p.same("ftag tag -m ftag.model de.txt de.conll", "ftag tag -m ftag.model de.txt; ftag tag -m ftag.model de.conll")
}

func TestOutputsJobsAndQuiet(t *testing.T) {
	slow(t)
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		r := p.says(u.String(), 0, ": read ")
		p.prints(u.String()+" --jobs 1", r.out)
		p.prints(u.String()+" --jobs 5", r.out)
		if quiet := p.ok(u.String() + " -q"); quiet.err != "" {
			p.Error(quiet)
		}
		if !strings.Contains(u.String(), "-m -") {
			p.prints(u.String()+" -o out.gz; gzip -dc out.gz", r.out)
			p.prints(u.String()+" -o out.zst; "+u.String()+" -z | cmp - out.zst; head -c 4 out.zst", "\x28\xb5\x2f\xfd")
		}
	})
}

func TestRangesJoinToTheWhole(t *testing.T) {
	each(t, streaming, func(p place, u use) {
		p.same(fmt.Sprintf("for r in :1 2:40 41:41 42:500 501:; do %s --range $r; done", u), u.String())
	})
}

// endless repeats an input for ever.
const endless = "<(while cat %; do :; done)"

func TestClosedPipeEndsQuietly(t *testing.T) {
	each(t, streaming, func(p place, u use) {
		if r := p.ok(u.with(endless) + " 2> errors | head -n 1"); r.out == "" || p.read("errors") != "" {
			p.Error(r, p.read("errors"))
		}
	})
	each(t, gathering, func(p place, u use) {
		if r := p.ok("mkfifo gone; exec 3<>gone 4>gone 3<&-; " + u.String() + " -q >&4"); r.err != "" {
			p.Error(r)
		}
	})
}

// A session is a tool whose inputs are all named pipes, which one writer opens in the opposite order.
type session struct {
	*exec.Cmd
	pipes  []*os.File
	output *os.File
	errors strings.Builder
}

func (p place) begin(u use, flags string) *session {
	s := &session{Cmd: exec.Command("bash", "-c", "exec "+u.with("%.fifo")+flags)}
	for _, name := range u.inputs() {
		p.ok("rm -f " + name + ".fifo; mkfifo " + name + ".fifo")
	}
	r, w, err := os.Pipe()
	if s.Dir, s.Stdout, s.Stderr, s.output = p.dir, w, &s.errors, r; err != nil || s.Start() != nil {
		p.Fatal("cannot start", u)
	}
	w.Close()
	p.Cleanup(func() { s.Process.Kill(); r.Close() })
	_ = r.SetDeadline(time.Now().Add(time.Minute))
	s.pipes = make([]*os.File, len(u.inputs()))
	for i, name := range slices.Backward(u.inputs()) {
		for start := time.Now(); s.pipes[i] == nil; time.Sleep(time.Millisecond) {
			if s.pipes[i], err = os.OpenFile(filepath.Join(p.dir, name+".fifo"), os.O_WRONLY|syscall.O_NONBLOCK, 0); err != nil && time.Since(start) > 20*time.Second {
				p.Fatalf("%s is never opened: %s", name, &s.errors)
			}
		}
		p.Cleanup(func() { s.pipes[i].Close() })
	}
	return s
}

func TestNamedPipesOnEveryInput(t *testing.T) {
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		s := p.begin(u, "")
		for i, name := range slices.Backward(u.inputs()) {
			fmt.Fprint(s.pipes[i], p.read(name))
			s.pipes[i].Close()
		}
		if got, err := io.ReadAll(s.output); err != nil || s.Wait() != nil || string(got) != p.ok(u.String()).out {
			p.Errorf("%v %s %.200s", err, &s.errors, got)
		}
	})
}

func TestCoprocess(t *testing.T) {
	each(t, streaming, func(p place, u use) {
		s := p.begin(u, "")
		for n := range 3 {
			for i, name := range u.inputs() {
				fmt.Fprint(s.pipes[i], records(name, p.read(name))[n])
			}
			want := p.ok(fmt.Sprintf("%s --range %d:%[2]d", u, n+1)).out
			got := make([]byte, len(want))
			if _, err := io.ReadFull(s.output, got); err != nil || string(got) != want {
				p.Fatalf("answer %d: %q, %v", n+1, got, err)
			}
		}
	})
}

// toFile is the flag that sends a use's output to the file "out".
func toFile(u use) string {
	if strings.Contains(u.String(), "-m -") {
		return " -m out"
	}
	return " -o out"
}

// oldFile starts as a model does, since a trainer replaces no other file.
const oldFile = "TREEGRAFT\x00old"

func (p place) oldFileIsIntact() {
	p.Helper()
	p.prints("tail -c 3 out; ls -A | grep '^\\.' || :", "old")
}

func TestSignalsLeaveNoPartialFile(t *testing.T) {
	slow(t)
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
			p.write("out", oldFile)
			s := p.begin(u, toFile(u))
			for i, name := range u.inputs() {
				fmt.Fprint(s.pipes[i], p.read(name))
			}
			time.Sleep(50 * time.Millisecond)
			err := s.Process.Signal(signal)
			_ = s.Wait() // the state tells
			// A shell leaves its loop only if the tool dies of the signal, and not if it exits with 128 + N.
			if err != nil || s.ProcessState.Sys().(syscall.WaitStatus).Signal() != signal {
				p.Errorf("%v: %v, %v, %s", signal, err, s.ProcessState, &s.errors)
			}
			p.oldFileIsIntact()
		}
	})
}

func TestFullDisk(t *testing.T) {
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		p.write("out", oldFile)
		p.says("ulimit -f 0; "+u.String()+toFile(u), 1, "out: cannot write")
		p.oldFileIsIntact()
		if runtime.GOOS == "linux" {
			p.says(u.String()+" > /dev/full", 1, "stdout: cannot write: no space")
		}
	})
}

func TestProducerDiesMidSentence(t *testing.T) {
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		for _, name := range u.inputs() {
			// Text cut in the middle of a line is still text, so only its compressed form can tell.
			cut := gzipped(p.read(name))
			cut = cut[:len(cut)*3/4]
			if all := records(name, p.read(name)); strings.HasSuffix(name, ".conll") {
				cut = all[0] + all[1][:strings.Index(all[1], "\n2\t")+5]
			} else if strings.Count(all[0], "\n") == 3 {
				cut = all[0] + all[1][:len(all[1])-4]
			}
			p.write("cut", cut)
			p.write("out", oldFile)
			p.says("cat cut | "+u.but(name, "-")+toFile(u), 1, "stdin:")
			p.oldFileIsIntact()
		}
	})
}
