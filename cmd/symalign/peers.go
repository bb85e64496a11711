package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// translatePeerFlags rewrites a command line meant for symal or atools as one of ours, and leaves any other alone.
func translatePeerFlags(args []string) ([]string, error) {
	if len(args) > 0 && slices.Contains([]string{"merge", "align", "score"}, args[0]) {
		return args, nil
	}
	args, err := fromSymal(args)
	if err != nil {
		return nil, err
	}
	return fromAtools(args)
}

// fromSymal reads flags of the form -name=value.
func fromSymal(args []string) ([]string, error) {
	var ours []string
	var method string
	switches := map[string]bool{}
	for _, arg := range args {
		switch name, value, ok := strings.Cut(arg, "="); {
		case !ok:
			ours = append(ours, arg)
		case name == "-a", name == "-alignment":
			method = cmp.Or(map[string]string{"u": "union", "i": "intersect", "g": "grow", "s2t": "srctotgt", "t2s": "tgttosrc"}[value], value)
		case name == "-i":
			ours = append(ours, value)
		case name == "-o":
			ours = append(ours, "--output="+value)
		case slices.Contains([]string{"-d", "-diagonal", "-f", "-final", "-b", "-both", "-v", "-verbose"}, name):
			i := slices.Index([]string{"yes", "y", "true", "no", "n", "false"}, strings.ToLower(value))
			if i < 0 {
				return nil, fmt.Errorf("%s takes yes or no, not %q", name, value)
			}
			switches[name[:2]] = i < 3
		default:
			ours = append(ours, arg)
		}
	}
	if method == "" && len(switches) > 0 {
		return nil, fmt.Errorf("symal's flags need -alignment=union, intersect, grow, srctotgt or tgttosrc")
	}
	if method == "grow" {
		if switches["-d"] {
			method += "-diag"
		}
		if switches["-f"] {
			method += "-final"
		}
		if switches["-f"] && switches["-b"] {
			method += "-and"
		}
	}
	if method != "" {
		ours = append(ours, "--method="+method)
	}
	return ours, nil
}

// fromAtools reads -i, -j and -c, in any of getopt's spellings.
func fromAtools(args []string) ([]string, error) {
	var ours []string
	given := map[string]string{}
	for i := 0; i < len(args); i++ {
		name, value, joined := strings.Cut(args[i], "=")
		short, long := map[string]string{"--input_1": "-i", "--input_2": "-j", "--command": "-c"}[name]
		if !long {
			cut := min(2, len(args[i]))
			short, value, joined = args[i][:cut], args[i][cut:], len(args[i]) > 2
		}
		if short != "-i" && short != "-j" && short != "-c" {
			ours = append(ours, args[i])
			continue
		}
		if !joined {
			if i++; i == len(args) {
				return nil, fmt.Errorf("%s needs a value", name)
			}
			value = args[i]
		}
		given[short] = value
	}
	if len(given) == 0 {
		return args, nil
	}
	first, second, command := given["-i"], given["-j"], cmp.Or(given["-c"], "convert")
	flag, unary := map[string]string{"convert": "--to=pharaoh", "invert": "--invert", "display": "--to=grid"}[command]
	switch {
	case first == "", unary != (second == ""):
		return nil, fmt.Errorf("atools' commands convert, invert and display take -i FILE; the others take -i FILE -j FILE")
	case unary:
		return append([]string{"merge", "--like=atools", "--method=union", flag, first}, ours...), nil
	case command == "fmeasure":
		return append([]string{"score", "--like=atools", second, first}, ours...), nil
	}
	return append([]string{"merge", "--like=atools", "--method=" + command, first, second}, ours...), nil
}
