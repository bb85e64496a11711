package aligning

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// TranslatePeerFlags rewrites a command line meant for symal or atools as one of ours, and leaves any other alone.
func TranslatePeerFlags(args []string, warn func(string)) ([]string, error) {
	if len(args) > 0 && slices.Contains([]string{"merge", "align", "score"}, args[0]) {
		return args, nil
	}
	ours, err := fromSymal(args, warn)
	if err == nil {
		ours, err = fromAtools(ours)
	}
	if err != nil {
		return nil, err
	}
	// The peers pass any bytes through, and a script that runs them cannot be told to add --encoding.
	namesEncoding := slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--encoding") })
	if !slices.Equal(ours, args) && !namesEncoding {
		ours = append(ours, "--encoding=bytes")
	}
	return ours, nil
}

var (
	symalMethods  = map[string]string{"u": "union", "i": "intersect", "g": "grow", "s2t": "srctotgt", "t2s": "tgttosrc"}
	symalSwitches = []string{"-d", "-diagonal", "-f", "-final", "-b", "-both", "-v", "-verbose"}
	symalAnswers  = map[string]bool{"yes": true, "y": true, "true": true, "no": false, "n": false, "false": false}
)

// fromSymal reads flags of the form -name=value.
func fromSymal(args []string, warn func(string)) ([]string, error) {
	var ours []string
	var method string
	switches := map[string]bool{} // by their short names
	for _, arg := range args {
		name, value, hasValue := strings.Cut(arg, "=")
		switch {
		case !hasValue:
			ours = append(ours, arg)
		case name == "-a", name == "-alignment":
			method = cmp.Or(symalMethods[value], value)
		case name == "-i":
			ours = append(ours, value)
		case name == "-o":
			ours = append(ours, "--output="+value)
		case slices.Contains(symalSwitches, name):
			on, known := symalAnswers[strings.ToLower(value)]
			if !known {
				return nil, fmt.Errorf("%s takes yes or no, not %q", name, value)
			}
			switches[name[:2]] = on
		default:
			ours = append(ours, arg)
		}
	}
	if method != "" {
		return append(ours, "--method="+symalMethod(method, switches, warn)), nil
	}
	if len(switches) > 0 {
		return nil, errors.New("symal's flags need -alignment=union, intersect, grow, srctotgt or tgttosrc")
	}
	return ours, nil
}

// symalMethod returns our name for one of symal's methods with its switches.
func symalMethod(method string, switches map[string]bool, warn func(string)) string {
	diagonal, final, both := switches["-d"], switches["-f"], switches["-b"]
	if switches["-v"] {
		warn("-verbose has no effect")
	}
	if method != "grow" {
		if diagonal || final || both {
			warn("-diagonal, -final and -both have no effect without -alignment=grow")
		}
		return method
	}
	if diagonal {
		method += "-diag"
	}
	switch {
	case final && both:
		method += "-final-and"
	case final:
		method += "-final"
	case both:
		warn("-both has no effect without -final=yes")
	}
	return method
}

var (
	atoolsLongNames = map[string]string{"--input_1": "-i", "--input_2": "-j", "--command": "-c"}
	// atoolsUnary has our flag for each command that takes one input.
	atoolsUnary = map[string]string{"convert": "--to=pharaoh", "invert": "--invert", "display": "--to=grid"}
)

// splitAtoolsFlag returns the short name of an argument in any of getopt's spellings, and its value if it holds that.
func splitAtoolsFlag(arg string) (short, value string, hasValue bool) {
	name, value, hasValue := strings.Cut(arg, "=")
	short, isLong := atoolsLongNames[name]
	if isLong {
		return short, value, hasValue
	}
	cut := min(len("-i"), len(arg))
	return arg[:cut], arg[cut:], cut < len(arg)
}

// fromAtools reads -i, -j and -c.
func fromAtools(args []string) ([]string, error) {
	var ours []string
	given := map[string]string{}
	for i := 0; i < len(args); i++ {
		short, value, hasValue := splitAtoolsFlag(args[i])
		if short != "-i" && short != "-j" && short != "-c" {
			ours = append(ours, args[i])
			continue
		}
		if !hasValue {
			if i+1 == len(args) {
				return nil, fmt.Errorf("%s needs a value", args[i])
			}
			i++
			value = args[i]
		}
		given[short] = value
	}
	if len(given) == 0 {
		return args, nil
	}
	first, second, command := given["-i"], given["-j"], cmp.Or(given["-c"], "convert")
	flag, unary := atoolsUnary[command]
	switch {
	case first == "", unary != (second == ""):
		return nil, errors.New("atools' commands convert, invert and display take -i FILE; " +
			"the others take -i FILE -j FILE")
	case unary:
		return append([]string{"merge", "--like=atools", "--method=union", flag, first}, ours...), nil
	case command == "fmeasure":
		return append([]string{"score", "--like=atools", second, first}, ours...), nil
	}
	return append([]string{"merge", "--like=atools", "--method=" + command, first, second}, ours...), nil
}

// CheckParts refuses MGIZA's parts as separate arguments, which is what the shell makes of a glob with no quotes.
func CheckParts(args []string) error {
	for i := 1; i < len(args); i++ {
		run, number, isPart := strings.Cut(args[i-1], ".part")
		isPart = isPart && strings.Contains(run, "A3") && !strings.ContainsAny(number, ",*?[")
		if isPart && args[i] != args[i-1] && strings.HasPrefix(args[i], run+".part") {
			return fmt.Errorf("%s and %s seem to be MGIZA parts of one direction; "+
				"give them as a quoted glob, as in '%s.part*', or with commas between", args[i-1], args[i], run)
		}
	}
	return nil
}
