package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/tokenizer"
)

func fixture[M any](name string, load func(io.Reader) (M, error)) func() M {
	return sync.OnceValue(func() M {
		file, err := os.ReadFile(filepath.Join(kit.Root(), "test", "testdata", "v2", name))
		if err != nil {
			panic(err)
		}
		m, err := load(bytes.NewReader(file))
		if err != nil {
			panic(err)
		}
		return m
	})
}

var (
	parserModel    = fixture("fnet.model", neural.Load)
	tokenizerModel = fixture("ftok.model", tokenizer.Load)
	ample          = Limits{Bytes: 1 << 20, Time: time.Minute, Requests: 64}
)

// testEngine has one parser, so a test that takes it holds up every request.
func testEngine() *Engine {
	return NewEngine(parserModel(), tokenizerModel(), 1, parserModel().NewParser)
}

// A site is a running server.
type site struct {
	*testing.T
	*Server
	address string
	stop    func()
	stopped chan error
}

func start(t *testing.T, limits Limits) site {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := &Server{Engine: testEngine(), Name: "de-test", Limits: limits, Answered: func(int) {}, Warn: func(error) {}}
	ctx, stop := context.WithCancel(t.Context())
	s := site{t, server, listener.Addr().String(), stop, make(chan error, 1)}
	go func() { s.stopped <- server.Serve(ctx, listener) }()
	return s
}

type answer struct {
	status int
	text   string // the result, or the whole body if there is none
	header http.Header
}

func (s site) send(method, path, contentType string, body io.Reader) answer {
	request, _ := http.NewRequest(method, "http://"+s.address+path, body)
	request.Header.Set("Content-Type", contentType)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return answer{text: err.Error()}
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	var processed struct{ Result *string }
	if json.Unmarshal(text, &processed) == nil && processed.Result != nil {
		text = []byte(*processed.Result)
	}
	return answer{response.StatusCode, string(text), response.Header}
}

const formType = "application/x-www-form-urlencoded"

func (s site) process(options, data string) answer {
	return s.send("POST", "/process", formType, strings.NewReader(options+"&data="+url.QueryEscape(data)))
}

func (s site) expect(got answer, status int, phrase string) {
	s.Helper()
	if got.status != status || !strings.Contains(got.text, phrase) {
		s.Errorf("got %d %.300q, want %d with %q", got.status, got.text, status, phrase)
	}
}

// begin sends the headers of a request with a body of this length.
func (s site) begin(length int) net.Conn {
	connection, err := net.Dial("tcp", s.address)
	if err != nil {
		s.Fatal(err)
	}
	s.Cleanup(func() { connection.Close() })
	const headers = "POST /process HTTP/1.1\r\nHost: x\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
	fmt.Fprintf(connection, headers, formType, length)
	return connection
}

func statusOf(connection net.Conn) int {
	response, err := http.ReadResponse(bufio.NewReader(connection), nil)
	if err != nil {
		return 0
	}
	return response.StatusCode
}

// waitFor returns once n requests are being worked on.
func (s site) waitFor(n int) {
	for len(s.working) != n {
		time.Sleep(time.Millisecond)
	}
}

// rows makes CoNLL-U's lines from ones with spaces, and fills each up to ten columns.
func rows(lines ...string) (text string) {
	for _, line := range lines {
		columns := strings.Fields(line)
		for len(columns) < 10 {
			columns = append(columns, conll.None)
		}
		text += strings.Join(columns, "\t") + "\n"
	}
	return text + "\n"
}

func TestModels(t *testing.T) {
	s := start(t, ample)
	for _, method := range []string{"GET", "POST"} {
		got := s.send(method, "/models", "", nil)
		s.expect(got, 200, `{"models":{"de-test":["tokenizer","tagger","parser"]},"default_model":"de-test"}`)
		if got.header.Get("Access-Control-Allow-Origin") != "*" {
			t.Error("an editor in a browser could not read this")
		}
	}
}

func TestParametersComeByQueryFormOrMultipart(t *testing.T) {
	s := start(t, ample)
	const text, options = "Er ruft; 50% a+b.", "tokenizer=ranges;presegmented&tagger&parser=&model=de"
	want := s.send("GET", "/process?"+options+"&data="+url.QueryEscape(text), "", nil)
	s.expect(want, 200, "# text = "+text)
	s.expect(want, 200, "TokenRange=3:7")

	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	_ = form.WriteField("tagger", "")
	file, _ := form.CreateFormFile("data", "text.txt")
	_, _ = io.WriteString(file, text)
	form.Close()
	const rest = "/process?parser&tokenizer=presegmented;ranges"
	s.expect(s.send("POST", rest, form.FormDataContentType(), &body), 200, want.text)
	s.expect(s.send("POST", "/process", formType, strings.NewReader(options+"&data=Er+ruft; 50% a%2Bb.")), 200, want.text)
}

func TestFormats(t *testing.T) {
	s := start(t, ample)
	given := rows("1 Der der X x A=b 2 old", "2 Hund _ _ _ _ 3 old", "3 schläft _ _ _ _ 0 old _ Kept=yes")
	for _, c := range []struct{ options, data, want string }{
		{"input=horizontal", "a  b\r\n\nc", rows("1 a", "2 b") + rows("1 c")},
		{"input=vertical", "\na\tX\nb\n\n\nc", rows("1 a", "2 b") + rows("1 c")},
		{"input=horizontal&output=vertical", "10\u00a0000 b", "10 000\nb\n\n"},
		{"input=vertical&output=horizontal", "10 000\nb", "10\u00a0000 b\n"},
		{"tokenizer&output=horizontal", "Er ist im Garten. Sie auch.", "Er ist in dem Garten .\nSie auch .\n"},
		{"input=generic_tokenizer&output=horizontal", "Er ist im Garten.", "Er ist im Garten .\n"},
		{"input=tokenizer=presegmented&output=horizontal", "Ja. Nein.\n\nGut", "Ja . Nein .\nGut\n"},
		{"tokenizer&tagger&parser", " \n", ""},
		{"input=conllu=v2&tagger=none", given + "# end\n", given + "# end\n"},
	} {
		if got := s.process(c.options, c.data); got.status != 200 || got.text != c.want {
			t.Errorf("%s: got %d\n%s\nwant\n%s", c.options, got.status, got.text, c.want)
		}
	}
	const spaced = "Er  ist im\tGarten."
	s.expect(s.process("tokenizer", spaced), 200, `SpacesAfter=\t`)
	got := s.process("tokenizer=normalized_spaces", spaced).text
	if strings.Contains(got, "Spaces") || !strings.Contains(got, "SpaceAfter=No") {
		t.Errorf("got %s", got)
	}
}

func TestTheTaggerAndTheParserEachChangeTheirOwnColumns(t *testing.T) {
	s := start(t, ample)
	given := rows("1 Der der OLD x A=b 3 old", "2 Hund _ _ _ _ 0 old", "3 schläft _ _ _ _ 2 old _ Kept=yes")
	both := s.process("tagger&parser", given).text
	if strings.Contains(strings.ToLower(both), "old") || !strings.Contains(both, "Kept=yes") {
		t.Fatalf("got %s", both)
	}
	// joined takes the columns before HEAD from one analysis, and the rest from another.
	joined := func(tagged, parsed string) string {
		const head = 6
		lines, others := strings.Split(tagged, "\n"), strings.Split(parsed, "\n")
		for i := range 3 {
			columns := append(strings.Split(lines[i], "\t")[:head], strings.Split(others[i], "\t")[head:]...)
			lines[i] = strings.Join(columns, "\t")
		}
		return strings.Join(lines, "\n")
	}
	s.expect(s.process("tagger", given), 200, joined(both, given))
	s.expect(s.process("parser", given), 200, joined(given, both))
}

func TestWhatIsWrongOrUnsupportedIsSaidAndStopsNothing(t *testing.T) {
	s := start(t, ample)
	long := strings.Repeat("a ", 1001)
	for _, c := range []struct{ options, data, want string }{
		{"model=d", "", `the model "d" does not exist`},
		{"output=matxin", "", `"matxin" is not supported`},
		{"output=conllu=v1", "", `"v1" is not supported`},
		{"input=xml", "", `"xml" is not supported`},
		{"input=vertical=x", "", `"x" is not supported`},
		{"tokenizer=joint_with_parsing", "", `"joint_with_parsing" is not supported`},
		{"parser=beam_search=5", "", `"beam_search=5" is not supported`},
		{"tagger=x", "", `"x" is not supported`},
		{"tokenizer", "caf\xe9", "not UTF-8"},
		{"tokenizer", "a\n\x00", "data:2: the line has a NUL"},
		{"parser", rows("1 a") + "1\tb\n", "data:3: 2 columns"},
		{"parser&input=horizontal", "a\n" + long, "data:2: "},
		{"parser&tokenizer=presegmented", "a\n\n" + long, "data:3: "},
		{"input=vertical", "a\n\tX", "data:1: word 2 is empty"},
	} {
		s.expect(s.process(c.options, c.data), 400, c.want)
	}
	s.expect(s.send("GET", "/process?tokenizer", "", nil), 400, "data is required")
	s.expect(s.send("POST", "/process", "application/json", strings.NewReader("{}")), 400, "is not supported")
	s.expect(s.send("POST", "/process", "multipart/form-data; boundary=b", strings.NewReader("--b\r\nx")), 400, "multipart")
	s.expect(s.send("GET", "/other", "", nil), 404, "")
	s.expect(s.send("PUT", "/process", "", nil), 405, "")
	s.expect(s.process("tokenizer&parser", "Gut"), 200, "\troot\t")
}

func TestAListOfWordsCannotBeEmptyOrEndless(t *testing.T) {
	for words, want := range map[int]string{0: "has no words", 10_001: "limit of 10,000 words"} {
		d := wordsDocument("words", [][]string{strings.Fields(strings.Repeat("a ", words))})
		if err := d.read(new(conll.Sentence)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%d words give %v", words, err)
		}
	}
}

func TestTheLimitOnSize(t *testing.T) {
	s := start(t, Limits{Bytes: 100, Time: time.Minute, Requests: 1})
	body := "tokenizer&data=" + strings.Repeat("a", 86)
	s.expect(s.send("POST", "/process", formType, strings.NewReader(body)), 413, "limit of 100 bytes")
	undeclared := io.MultiReader(strings.NewReader(body))
	s.expect(s.send("POST", "/process", formType, undeclared), 413, "limit of 100 bytes")
	s.expect(s.send("POST", "/process", formType, strings.NewReader(body[:100])), 200, "aaa")
}

func TestTheLimitOnAURL(t *testing.T) {
	s := start(t, ample)
	const path = "/process?tokenizer&data=Gut&padding="
	s.expect(s.send("GET", path+strings.Repeat("a", 200<<10), "", nil), 200, "Gut")
	s.expect(s.send("GET", path+strings.Repeat("a", 300<<10), "", nil), 431, "")
}

func TestTheLimitOnParameters(t *testing.T) {
	s := start(t, ample)
	options := "tokenizer"
	for i := range 98 {
		options += fmt.Sprintf("&p%d=1", i)
	}
	s.expect(s.process(options, "Gut"), 200, "Gut")
	s.expect(s.process(options+"&another=1", "Gut"), 400, "over 100 parameters")
}

func TestThePageDrawsOnlyTheFirstTrees(t *testing.T) {
	s := start(t, ample)
	form := "presegmented&data=" + url.QueryEscape(strings.Repeat("Gut\n", 201))
	shown := s.send("POST", "/", formType, strings.NewReader(form))
	s.expect(shown, 200, "the first 200 of 201")
	if drawn := strings.Count(shown.text, "<figure"); drawn != 200 {
		t.Errorf("%d trees are drawn", drawn)
	}
}

func TestAConnectionPastTheLimitWaitsForAnotherToEnd(t *testing.T) {
	s := start(t, ample)
	var idle net.Conn
	for range 1000 {
		var err error
		if idle, err = net.Dial("tcp", s.address); err != nil {
			t.Skipf("this system allows too few connections: %v", err)
		}
		defer idle.Close()
	}
	status := make(chan int, 1)
	waiting := s.begin(0)
	go func() { status <- statusOf(waiting) }()
	select {
	case got := <-status:
		t.Fatalf("it was answered at once, with %d", got)
	case <-time.After(300 * time.Millisecond):
	}
	idle.Close()
	if got := <-status; got != 400 {
		t.Errorf("an empty request got %d", got)
	}
}

func TestAClientThatSendsAllBeforeItReadsLearnsWhyItWasRefused(t *testing.T) {
	s := start(t, ample)
	for _, sent := range []int{0, 32 << 20} { // none of the body, or more than the sockets hold
		connection := s.begin(32 << 20)
		if _, err := connection.Write(make([]byte, sent)); err != nil {
			t.Fatal(err)
		}
		if got := statusOf(connection); got != 413 {
			t.Errorf("after %d bytes: got %d", sent, got)
		}
	}
}

func TestTheLimitsOnTime(t *testing.T) {
	s := start(t, Limits{Bytes: 100, Time: 300 * time.Millisecond, Requests: 1})
	<-s.Engine.parsers
	s.expect(s.process("tokenizer&parser", "Gut"), 503, "limit of 300ms")

	if got := statusOf(s.begin(50)); got != 408 {
		t.Errorf("a request that stalls got %d", got)
	}
}

func TestABusyServerRefusesMoreAndAStoppedOneFinishes(t *testing.T) {
	s := start(t, Limits{Bytes: 100, Time: time.Minute, Requests: 1})
	s.expect(s.send("GET", "/", "", nil), 200, "<form")
	held, slow := <-s.Engine.parsers, make(chan answer)
	go func() { slow <- s.process("tokenizer&parser", "Gut") }()
	s.waitFor(1)
	s.expect(s.process("tokenizer", "Gut"), 503, "limit of 1 requests")

	s.stop()
	select {
	case <-s.stopped:
		t.Fatal("the server stopped with a request in hand")
	case <-time.After(100 * time.Millisecond):
	}
	s.Engine.parsers <- held
	s.expect(<-slow, 200, "\troot\t")
	if err := <-s.stopped; err != nil {
		t.Error(err)
	}
}

func TestAPanicCostsOneRequest(t *testing.T) {
	s := start(t, ample)
	<-s.Engine.parsers
	s.Engine.parsers <- nil
	s.expect(s.process("tokenizer&parser", "Gut"), 500, "internal error")
	s.expect(s.process("tokenizer&parser", "Gut"), 200, "\troot\t")
}

func TestConversation(t *testing.T) {
	const questions = `{"documents":[{"text":" Gut"},{"sentences":[["a"],[""]]},{"sentences":[["Gut"]]}]}
		{"documents":[{"text":""}]}
		{"txet":""}`
	var out strings.Builder
	err := testEngine().Converse(strings.NewReader(questions), &out, func() {})
	if err == nil || !strings.Contains(err.Error(), "txet") {
		t.Errorf("got %v", err)
	}
	lines := strings.Split(out.String(), "\n")
	if len(lines) != 4 || lines[0] != `{"documents":[]}` || lines[2] != `{"documents":[{"conllu":""}]}` {
		t.Fatalf("got %q", lines)
	}
	var first reply
	_ = json.Unmarshal([]byte(lines[1]), &first)
	got := first.Documents
	if !strings.Contains(got[0].CoNLLU, "TokenRange=1:4") || !strings.HasPrefix(got[1].Error, "words:2: ") ||
		got[1].CoNLLU != "" || !strings.HasPrefix(got[2].CoNLLU, "1\tGut\t") {
		t.Errorf("got %+v", got)
	}
}

func FuzzProcess(f *testing.F) {
	f.Add("tokenizer=ranges;normalized_spaces&tagger&parser", "Er ist im  Garten.\r\n\nJa")
	f.Add("parser", rows("1-2 im", "1 in", "2 dem", "2.1 x"))
	f.Add("input=vertical&tagger&output=horizontal&%zz", "a\tb\n\nc")
	s := &Server{Engine: testEngine(), Warn: func(error) {}}
	f.Fuzz(func(t *testing.T, query, data string) {
		p := parameters{}
		if p.addQuery(query) != nil || p.add("data", data) != nil {
			return
		}
		_, err := s.processed(t.Context(), p)
		if status, _ := s.judge(err); status != http.StatusOK && status != http.StatusBadRequest {
			t.Error(err)
		}
	})
}

// A closedListener has an address, and no socket behind it.
type closedListener struct{ ip net.IP }

func (l closedListener) Addr() net.Addr          { return &net.TCPAddr{IP: l.ip} }
func (closedListener) Accept() (net.Conn, error) { return nil, net.ErrClosed }
func (closedListener) Close() error              { return nil }

func TestOnlyAnAddressThatOthersCanReachGetsAWarning(t *testing.T) {
	for ip, want := range map[string]bool{"127.0.0.1": false, "::1": false, "0.0.0.0": true, "::": true, "192.0.2.1": true} {
		warned := false
		server := Server{Engine: testEngine()}
		server.Warn = func(err error) { warned = strings.Contains(err.Error(), "other machines") }
		_ = server.Serve(t.Context(), closedListener{net.ParseIP(ip)})
		if warned != want {
			t.Errorf("at %s, warned is %v", ip, warned)
		}
	}
}
