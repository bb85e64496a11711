package serve

// This file is UDPipe's REST protocol, as the API reference and the user's manual in ufal/udpipe describe it.

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"treegraft/lib/conll"
)

// inputName is how errors call the text, as in "data:3: ...".
const inputName = "data"

// listModels answers /models.
func (s *Server) listModels(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, struct {
		Models  map[string][]string `json:"models"`
		Default string              `json:"default_model"`
	}{map[string][]string{s.Name: {"tokenizer", "tagger", "parser"}}, s.Name})
}

// process answers /process.
func (s *Server) process(w http.ResponseWriter, r *http.Request) {
	var result []byte
	status, reason := s.work(w, r, func(ctx context.Context, p parameters) (err error) {
		result, err = s.processed(ctx, p)
		return err
	})
	if status != http.StatusOK {
		refuse(w, status, reason)
		return
	}
	writeJSON(w, struct {
		Model            string   `json:"model"`
		Acknowledgements []string `json:"acknowledgements"`
		Result           string   `json:"result"`
	}{s.Name, []string{}, string(result)})
}

func writeJSON(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	_ = out.Encode(value) // it fails only if the client has gone
}

// processed does what the parameters ask. As in UDPipe, those with other names are passed over.
func (s *Server) processed(ctx context.Context, p parameters) ([]byte, error) {
	if !p.has("data") {
		return nil, errors.New("the parameter data is required; give the text in it")
	}
	// The first words of a model's name will do for it.
	if name := p["model"]; name != "" && !strings.HasPrefix(s.Name+"-", name+"-") {
		return nil, fmt.Errorf("the model %.60q does not exist; this server has only %q", name, s.Name)
	}
	do, err := stepsOf(p)
	if err != nil {
		return nil, err
	}
	d, err := s.documentOf(p)
	if err != nil {
		return nil, err
	}
	if err := s.analyse(ctx, do, d); err != nil {
		return nil, err
	}
	if format, _ := formatOf(p["output"]); format == "conllu" && d.trailer != nil {
		return append(d.result, d.trailer()...), nil
	}
	return d.result, nil
}

// formatOf splits a parameter such as "conllu=v2" into the format and its options.
func formatOf(parameter string) (format, options string) {
	format, options, _ = strings.Cut(parameter, "=")
	return cmp.Or(format, "conllu"), options
}

func stepsOf(p parameters) (do steps, err error) {
	if do.tag, err = isWanted(p, "tagger"); err != nil {
		return do, err
	}
	if do.parse, err = isWanted(p, "parser"); err != nil {
		return do, err
	}
	format, options := formatOf(p["output"])
	do.write = map[string]func([]byte, *conll.Sentence) []byte{
		"conllu": appendCoNLLU, "horizontal": appendHorizontal, "vertical": appendVertical,
	}[format]
	if do.write == nil {
		return do, fmt.Errorf("the output format %.40q is not supported; use conllu, horizontal or vertical", format)
	}
	return do, checkFormatOptions("output", format, options)
}

// isWanted reports whether the request asks for the tagger, or for the parser.
func isWanted(p parameters, step string) (bool, error) {
	switch options := p[step]; options {
	case "":
		return p.has(step), nil
	case "none":
		return false, nil
	default:
		return false, fmt.Errorf("the %s option %.40q is not supported; give %s with no value", step, options, step)
	}
}

func checkFormatOptions(parameter, format, options string) error {
	if options == "" || format == "conllu" && options == "v2" {
		return nil
	}
	return fmt.Errorf("the %s option %.40q is not supported; give %s alone", parameter, options, format)
}

func (s *Server) documentOf(p parameters) (*document, error) {
	format, options := formatOf(p["input"])
	if p.has("tokenizer") {
		format, options = "tokenizer", p["tokenizer"]
	}
	if format == "tokenizer" || format == "generic_tokenizer" {
		how, err := tokenizingOf(options)
		if err != nil {
			return nil, err
		}
		how.byRule = format == "generic_tokenizer"
		return s.Engine.rawDocument(inputName, p["data"], how), nil
	}
	read := map[string]func(name, text string) *document{
		"conllu": conllDocument, "horizontal": horizontalDocument, "vertical": verticalDocument,
	}[format]
	if read == nil {
		return nil, fmt.Errorf("the input format %.40q is not supported; "+
			"use conllu, horizontal, vertical or generic_tokenizer, or give the parameter tokenizer", format)
	}
	return read(inputName, p["data"]), checkFormatOptions("input", format, options)
}

// tokenizingOf reads the tokenizer's options. Each counts by being named, whatever its value.
func tokenizingOf(options string) (how tokenizing, err error) {
	for option := range strings.SplitSeq(options, ";") {
		switch name, _, _ := strings.Cut(option, "="); name {
		case "":
		case "presegmented":
			how.presegmented = true
		case "ranges":
			how.ranges = true
		case "normalized_spaces":
			how.plainSpaces = true
		default:
			return how, fmt.Errorf(
				"the tokenizer option %.40q is not supported; use presegmented, ranges or normalized_spaces", name)
		}
	}
	return how, nil
}
