package test

import (
	"strings"
	"testing"
)

const spreadInWork = `"$ROOT"/scripts/spread --like de.txt --slices 2 --dir work `

func TestSpreadTouchesOnlyItsOwnFiles(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const mine = "work/{log.txt,slice.py,task.new,log.3}"
	p.ok("mkdir work; echo mine | tee " + mine)
	p.ok(spreadInWork + "--only 1 -- convscheme de.txt; " + spreadInWork + "--only 1 -- convscheme en.txt")
	p.says(spreadInWork+"--slices 3 --only 1 -- convscheme en.txt", 1, "log.3 is in the way")
	p.prints("cat "+mine, strings.Repeat("mine\n", 4))
	p.says("echo mine > work/task; "+spreadInWork+"--only 1 -- convscheme en.txt", 1, "task is in the way")
}

func TestSpreadRefusesStandardInput(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for _, command := range []string{"convscheme", "convscheme -", "symalign align -m symalign.model"} {
		p.says(spreadInWork+"--only 1 -- "+command+" < de.txt", 2, "reads standard input")
	}
	p.says(spreadInWork+"-- convscheme <(cat de.txt)", 2, "is a pipe")
}

func TestSpreadKeepsNoStaleSlice(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for command, changed := range map[string]string{
		"ftag tag -mm de.txt": "m", "ftag tag --model=m de.txt": "m",
		"symalign 'A3.part*'": "A3.part1", "symalign A3.part0,A3.part1": "A3.part1",
	} {
		p.ok("cp ftag.model m; cp forward.A3 A3.part0; : > A3.part1")
		first, second := spreadInWork+"--only 1 -- "+command, spreadInWork+"--only 2 -- "+command
		p.ok(first + "; " + second + "; [ -f work/slice.1 ]")
		// The new file is the old one compressed, and has an older date.
		p.ok("gzip < " + changed + " > new; touch -t 200001010000 new; mv new " + changed)
		p.ok(second + "; [ ! -f work/slice.1 ]")
	}
}

func TestSpreadRepeatsWarningsAndTakesABitext(t *testing.T) {
	needs(t, "parallel")
	t.Parallel()
	p := newPlace(t)
	r := p.says(`sed 's/ \./, too./' de.txt > raw; `+spreadInWork+"-- convscheme raw", 0, "not seem tokenized")
	if strings.Count(r.err, "\n") != 1 {
		t.Error(r)
	}
	const align = "symalign align -m symalign.model bitext"
	p.same(spreadInWork+"--like bitext -- "+align, align)
}

// slowTool stands in for a tool. While the file "hold" exists, it starts a draft, notes its process ID in "pids" and waits.
const slowTool = `#!/usr/bin/env bash
if [ -f hold ]; then
	output=${!#}
	echo half > "${output%/*}/.treegraft-0123"
	echo $$ >> pids
	while [ -f hold ] && [ $SECONDS -lt 100 ]; do sleep 0.1; done
fi
exec convscheme "$@"
`

// slurmStandIn is sbatch and scancel. As on a cluster, the tasks are in a process group apart from sbatch's.
// With the file "time-limit", task 2 is killed, and only its --output says why.
const slurmStandIn = `#!/usr/bin/env bash
if [ "${0##*/}" = scancel ]; then
	[ ! -f "job.$2" ] || kill -- "-$(cat "job.$2")"
	exit
fi
here=$PWD
while [ $# -gt 1 ]; do
	case $1 in
	--job-name) name=$2 ;;
	--cpus-per-task) export SLURM_CPUS_ON_NODE=$2 ;;
	--chdir) cd "$2" ;;
	--output) output=$2 ;;
	--array) array=$2 ;;
	esac
	shift
done
set -m
for n in ${array//,/ }; do
	if [ $n = 2 ] && [ -f "$here/time-limit" ]; then
		echo "slurmstepd: error: *** JOB 7 CANCELLED DUE TO TIME LIMIT ***" >> "${output/\%a/$n}"
	else
		SLURM_ARRAY_TASK_ID=$n bash "$1" >> "${output/\%a/$n}" 2>&1
	fi
done > /dev/null 2>&1 &
echo $! > "$here/job.$name"
set +m
wait
`

// withStandIns starts a script: it puts the stand-ins on PATH, and defines functions that wait for a condition.
const withStandIns = `PATH=$PWD/bin:$PATH
eventually() { for _ in $(seq 300); do "$@" && return; sleep 0.1; done; echo "never: $*" >&2; return 1; }
tasks_ended() { ! ps -o stat= -p "$(paste -sd, pids)" | grep -qv Z; }
`

func newSpreadPlace(t *testing.T) place {
	t.Parallel()
	p := newPlace(t)
	p.ok("mkdir bin")
	p.write("bin/slow", slowTool)
	p.write("bin/sbatch", slurmStandIn)
	p.ok("cp bin/sbatch bin/scancel; chmod +x bin/*")
	return p
}

func TestSpreadRefusesASecondRunInItsFolder(t *testing.T) {
	p := newSpreadPlace(t)
	const first = withStandIns + "touch hold; rm -f pids; trap 'rm hold; wait' EXIT; " + spreadInWork
	const second = " & eventually test -s pids; " + spreadInWork
	p.says(first+"--engine slurm -- slow de.txt > out"+second+"-- convscheme en.txt", 1, "in use by another run")
	p.same("cat out", "convscheme de.txt")

	// Different slices of the same work may be made side by side, and nothing else.
	p.says(first+"--only 1 -- slow en.txt"+second+"--only 1 -- slow en.txt", 1, "in use by another run")
	p.says(first+"--only 1 -- slow en.txt"+second+"--only 2 -- slow de.txt", 1, "in use by another run")
	p.same(withStandIns+"for n in 1 2; do "+spreadInWork+"--only $n -- slow de.txt & done; wait; cat work/slice.[12]",
		"convscheme de.txt")
}

func TestSpreadTakesOverOnlyFromARunThatIsKnownToHaveEnded(t *testing.T) {
	p := newSpreadPlace(t)
	const run = spreadInWork + "--only 1 -- convscheme de.txt"
	// The process with this ID is alive, but is another program by now.
	p.prints(`mkdir work; printf 'spread\n1 all\n' > work/.spread-run.$$.$HOSTNAME; `+run+"; ls -A work",
		"log.1\nslice.1\ntask\n")
	p.says(`printf 'spread\n1 all\n' > work/.spread-run.7.far.away; `+run, 1, "process 7 on far.away", "delete")
}

func TestSpreadEndsItsTasksAndClearsUp(t *testing.T) {
	for _, test := range []struct {
		name, flags, kill, status string
		inShort                   bool
	}{
		{"killed", "--only 1", "kill -KILL $!", "137", true},
		{"killed with its group", "--only 1", "kill -KILL -- -$!", "137", false},
		{"interrupted under parallel", "", "kill -INT $!", "130", false},
		{"killed under parallel", "", "kill -KILL $!", "137", false},
		{"terminated under slurm", "--engine slurm", "kill -TERM $!", "143", true},
		{"killed under slurm", "--engine slurm", "kill -KILL $!", "137", false},
	} {
		if testing.Short() && !test.inShort {
			continue
		}
		t.Run(test.name, func(t *testing.T) {
			p := newSpreadPlace(t)
			p.prints(withStandIns+"touch hold; trap 'rm hold' EXIT; set -m; "+spreadInWork+test.flags+" -- slow de.txt &"+
				"set +m; eventually test -s pids; "+test.kill+"; wait $! || echo $?; eventually tasks_ended", test.status+"\n")
			p.same(withStandIns+spreadInWork+"--engine slurm -- slow de.txt", "convscheme de.txt")
			p.prints("ls -A work | xargs", "log.1 log.2 slice.1 slice.2 task\n")
		})
	}
}

func TestSpreadSaysWhyATaskDied(t *testing.T) {
	p := newSpreadPlace(t)
	const onSlurm = withStandIns + spreadInWork + "--engine slurm -- "
	p.says("touch time-limit; "+onSlurm+"convscheme de.txt", 1, "slice 2 failed: slurmstepd", "TIME LIMIT")
	p.write("bin/slow", "#!/bin/sh\nkill -KILL $$\n")
	p.says(onSlurm+"slow de.txt", 1, "slice 1 failed: it was killed by SIGKILL")
}

func TestSpreadGivesTasksTheirCores(t *testing.T) {
	p := newSpreadPlace(t)
	p.write("bin/slow", "#!/bin/sh\necho $GOMAXPROCS > cores\nexec convscheme \"$@\"\n")
	p.write("bin/parallel", "#!/bin/sh\necho \"$*\" > flags\nexec sh\n")
	p.ok("chmod +x bin/parallel")
	for jobs, want := range map[string]string{
		"": "1\n--jobs 1\n", "--jobs 4": "4\n--jobs 25%\n", "--jobs=2": "2\n--jobs 50%\n",
	} {
		command := " -- slow de.txt " + jobs + " > out; "
		p.prints(withStandIns+spreadInWork+"--engine slurm"+command+"cat cores; rm -r work; "+spreadInWork+command+"cat flags",
			want)
	}
}

func TestSpreadWithoutItsEngine(t *testing.T) {
	p := newSpreadPlace(t)
	p.ok("mkdir few; ln -s $(command -v bash dirname mkdir wc cksum sed cat cut rm mv ps grep awk sleep " +
		strings.Join(tools, " ") + ") few")
	const spread = "PATH=$PWD/few " + spreadInWork
	p.says(spread+"--sshlogin : -- convscheme de.txt", 1, "--sshlogin needs parallel")
	p.says(spread+"--engine slurm -- convscheme de.txt", 1, "needs sbatch")
	p.says(spread+"-- convscheme de.txt > out", 0, "GNU parallel is not installed")
	p.same("cat out", "convscheme de.txt")
}
