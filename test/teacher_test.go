package test

import (
	"testing"

	"treegraft/internal/nn/encoder/encodertest"
)

// withEncoder returns a place with a made-up encoder in the folder "encoder", and another in "other".
func withEncoder(t *testing.T, architecture encodertest.Architecture) place {
	t.Setenv("XDG_CACHE_HOME", t.TempDir()) // for the notes of where encoders are
	p := newPlace(t)
	p.ok("cp -R " + encodertest.Dir(t, architecture, 1) + " encoder; cp -R " + encodertest.Dir(t, architecture, 2) + " other")
	return p
}

func TestATeacherWorksWhereverAModelDoes(t *testing.T) {
	p := withEncoder(t, encodertest.XLMRoberta)
	const train = "fnet train --encoder encoder --epochs 8 --dev de-test.conll en.conll projected.conll "
	p.ok(train + "-m teacher --jobs 1")
	p.scores("fnet parse -m teacher en.txt | uas --json en.conll", "uas", 60, 100)
	if !testing.Short() {
		p.ok(train + "-m again --jobs 3 --cache vectors; cmp teacher again")
	}

	const parse = "fnet parse -m teacher --confidence "
	p.ok(parse + "--cache vectors de.txt > first; cat vectors/* | cksum > kept")
	p.same(parse+"de.txt", "cat first")
	p.same(parse+"--cache vectors de.txt", "cat first")
	p.same("cat vectors/* | cksum", "cat kept")
	p.scores("fnet parse -m teacher --keep-arcs en.conll | uas --json en.conll", "uas", 100, 100)

	p.says("fnet adapt -m teacher -o german de.txt", 0, "adapted to", "pieces")
	p.says("fnet parse -m german --confidence de.txt | cmp - first >&2", 1, "differ")
	p.prints("fnet pick -m german --cache vectors -n 3 de.txt | grep -c '^# text'", "3\n")
	p.ok("fnet train --from german --swap-phrases --epochs 1 -m tuned de-test.conll; fnet parse -m tuned de.txt")
}

func TestATeacherFindsItsOwnEncoderAndNoOther(t *testing.T) {
	p := withEncoder(t, encodertest.BERT)
	p.ok("head -5 de.txt > few; fnet train --encoder encoder --epochs 1 -m teacher de-test.conll")
	p.ok("mkdir elsewhere; (cd elsewhere; fnet parse -m ../teacher ../few) > before; mv encoder moved")
	p.says("fnet parse -m teacher few", 1, "teacher", "--encoder DIR")
	p.says("cp -R other encoder; fnet parse -m teacher few", 1, "not the encoder", "--encoder DIR")
	p.says("fnet parse -m teacher --encoder other few", 1, "not the encoder")
	p.same("fnet parse -m teacher --encoder moved few", "cat before")
	p.ok("fnet train --from teacher --epochs 1 -m tuned de-test.conll; fnet parse -m tuned few")
	// The model holds no path.
	p.ok("cp -R moved elsewhere/encoder; fnet train --encoder elsewhere/encoder --epochs 1 -m again de-test.conll")
	p.ok("cmp teacher again")

	p.says("fnet parse -m tuned --cache few few", 1, "cannot use the cache")
	p.says("fnet parse -m fnet.model --cache vectors few", 0, "--cache has no effect")
	p.says("fnet adapt -m fnet.model -o new few", 1, "only a teacher")
	p.says("fnet adapt -m tuned -o new /dev/null", 1, "nothing to adapt to")
	p.says("fnet train --from fnet.model --encoder moved -m new de-test.conll", 2, "without an encoder")
	p.says("fnet train --encoder moved --text few -m new de-test.conll", 2, "fnet adapt")
	p.says("fnet train --from tuned --text few -m new de-test.conll", 1, "adapt it")
}

func TestATeacherOfFormat3StillWorks(t *testing.T) {
	p := withEncoder(t, encodertest.XLMRoberta)
	const path = `"$ROOT"/test/testdata/v3/teacher/teacher`
	p.same("TREEGRAFT_PRECISION=float32 fnet parse --encoder encoder de-test.conll -m "+path+".model", "cat "+path+".out")
}
