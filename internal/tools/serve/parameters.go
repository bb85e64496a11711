package serve

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"
)

// parameters are those of a request. Most of UDPipe's mean something by being there, even with no value.
type parameters map[string]string

func (p parameters) has(name string) bool {
	_, found := p[name]
	return found
}

// mostParameters is far more than the protocol has.
const mostParameters = 100

// readParameters takes them from the query, and then from a form in the body. Of two with one name the last counts.
//
// Request.ParseForm will not do. It refuses a bare semicolon, with which UDPipe parts the tokenizer's
// options, and its multipart twin keeps files apart from other values and may write them to disk.
func readParameters(r *http.Request) (parameters, error) {
	p := parameters{}
	if err := p.addQuery(r.URL.RawQuery); err != nil {
		return nil, err
	}
	if r.Method != http.MethodPost || r.ContentLength == 0 {
		return p, nil
	}
	switch kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind {
	case "application/x-www-form-urlencoded":
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return nil, fmt.Errorf("cannot read the form: %w", err)
		}
		return p, p.addQuery(string(body))
	case "multipart/form-data":
		if err := p.addParts(r); err != nil {
			return nil, fmt.Errorf("cannot read the multipart form: %w", err)
		}
		return p, nil
	default:
		return nil, fmt.Errorf("the content type %.60q is not supported; "+
			"send application/x-www-form-urlencoded or multipart/form-data", kind)
	}
}

func (p parameters) addQuery(query string) error {
	for pair := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(pair, "=")
		if err := p.add(unescape(name), unescape(value)); err != nil {
			return err
		}
	}
	return nil
}

// unescape decodes a form's name or value. A percent sign that starts no escape stands for
// itself, as the URL standard says, and as text that curl --data has sent unescaped needs.
func unescape(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		return plain
	}
	const escapeLength = len("%20")
	var plain strings.Builder
	for text != "" {
		n := 1
		if text[0] == '%' {
			n = min(escapeLength, len(text))
		}
		part, err := url.QueryUnescape(text[:n])
		if err != nil {
			part, n = "%", 1
		}
		plain.WriteString(part)
		text = text[n:]
	}
	return plain.String()
}

func (p parameters) addParts(r *http.Request) error {
	parts, err := r.MultipartReader()
	if err != nil {
		return err
	}
	for {
		part, err := parts.NextPart()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		value, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		if err := p.add(part.FormName(), string(value)); err != nil {
			return err
		}
	}
}

func (p parameters) add(name, value string) error {
	switch {
	case name == "":
		return nil
	case !utf8.ValidString(value):
		return fmt.Errorf("the parameter %.40q is not UTF-8; convert it, as iconv does", name)
	case len(p) >= mostParameters:
		return errors.New("there are over 100 parameters; escape each & in the text as %26")
	}
	p[name] = value
	return nil
}
