package serve

import (
	"cmp"
	"context"
	_ "embed"
	"html/template"
	"net/http"
	"sync"

	"treegraft/lib/conll"
	"treegraft/lib/draw"
)

//go:embed page.html
var pageSource string

var pageBody = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Parse(pageSource))
})

// pagePolicy has the browser hold the page to its promise: no script, and nothing loaded from anywhere.
const pagePolicy = "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'"

// mostDrawn is how many trees the page shows. Its CoNLL-U has all of them.
const mostDrawn = 200

// A page is a plain form, with the trees of the text that was last sent from it.
type page struct {
	Text         string
	Presegmented bool
	Problem      string

	Figures          template.HTML // in which package draw has escaped the words
	Sentences, Drawn int
	CoNLLU           string
}

func (s *Server) showForm(w http.ResponseWriter, _ *http.Request) {
	s.writePage(w, http.StatusOK, page{})
}

func (s *Server) showTrees(w http.ResponseWriter, r *http.Request) {
	var shown page
	status, reason := s.work(w, r, func(ctx context.Context, p parameters) error {
		shown.Text, shown.Presegmented = p["data"], p.has("presegmented")
		return s.fill(ctx, &shown)
	})
	shown.Problem = cmp.Or(reason, shown.Problem)
	s.writePage(w, status, shown)
}

// fill parses the page's text.
func (s *Server) fill(ctx context.Context, shown *page) error {
	var figures []byte
	sentences := 0
	drawAndWrite := func(dst []byte, sentence *conll.Sentence) []byte {
		sentences++
		if sentences <= mostDrawn {
			figures = draw.AppendTree(figures, sentences, sentence)
		}
		return sentence.Append(dst)
	}
	d := s.Engine.rawDocument("text", shown.Text, tokenizing{presegmented: shown.Presegmented})
	if err := s.analyse(ctx, steps{tag: true, parse: true, write: drawAndWrite}, d); err != nil {
		return err
	}
	shown.Figures, shown.CoNLLU, shown.Problem = template.HTML(figures), string(d.result), d.warning
	shown.Sentences, shown.Drawn = sentences, min(sentences, mostDrawn)
	return nil
}

func (s *Server) writePage(w http.ResponseWriter, status int, shown page) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", pagePolicy)
	w.WriteHeader(status)
	// This fails only if the client has gone.
	_ = draw.Page(w, "Parse with "+s.Name, func() error { return pageBody().Execute(w, shown) })
}
