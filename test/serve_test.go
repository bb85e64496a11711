package test

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"treegraft/internal/nn/encoder/encodertest"
)

// startServer runs fnet serve on a free port, and returns its address.
func (p place) startServer(flags ...string) (server *exec.Cmd, address string) {
	server = exec.Command("fnet", append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)
	server.Dir = p.dir
	messages, _ := server.StderrPipe()
	if err := server.Start(); err != nil {
		p.Fatal(err)
	}
	p.Cleanup(func() { _ = server.Process.Kill() })
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		if _, address, found := strings.Cut(lines.Text(), " at "); found {
			return server, address
		}
	}
	p.Fatal("the server did not start")
	return nil, ""
}

// resultOf returns what a call of /process gave, or why it failed.
func resultOf(response *http.Response, err error) string {
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	var answer struct{ Result string }
	if json.Unmarshal(body, &answer) != nil {
		return string(body)
	}
	return answer.Result
}

func TestServeGivesThePipesBytesToManyClients(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok(`cp "$ROOT"/examples/sample/de.txt raw.txt; cp "$ROOT"/test/testdata/v2/ftok.model .
		cat "$ROOT"/test/testdata/v2/ftok-raw.txt >> raw.txt`)
	_, address := p.startServer("-m", "fnet.model", "--tokenizer", "ftok.model")
	const split = "ftok split -m ftok.model --format conllu "
	var clients sync.WaitGroup
	for _, c := range []struct{ options, file, before string }{
		{"tokenizer", "raw.txt", split + "--sentences"},
		{"tokenizer=ranges", "raw.txt", split + "--sentences --offsets"},
		{"tokenizer=presegmented", "de.txt", split},
		{"input=horizontal", "de.txt", "cat"},
		{"input=conllu", "de-test.conll", "cat"},
	} {
		want := p.ok(c.before + " " + c.file + " | fnet parse -m fnet.model").out
		form := url.Values{"data": {p.read(c.file)}, "tagger": {""}, "parser": {""}}
		for range 4 {
			clients.Go(func() {
				if got := resultOf(http.PostForm(address+"/process?"+c.options, form)); got != want {
					t.Errorf("%s: got %.300s\nwant %.300s", c.options, got, want)
				}
			})
		}
	}
	clients.Wait()
}

func TestServeAndInfoTakeATeacher(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	if err := encodertest.Write(filepath.Join(p.dir, "tiny"), encodertest.BERT, 1); err != nil {
		t.Fatal(err)
	}
	p.ok("fnet train --encoder ./tiny --epochs 1 --max-sentences 20 -m teacher.model en.conll; mv tiny moved")
	p.prints("fnet info -m teacher.model | grep -c '^needs .*encoder'", "1\n")

	want := p.ok("fnet parse --valid --encoder ./moved -m teacher.model de-test.conll").out
	_, address := p.startServer("--valid", "--encoder", "./moved", "-m", "teacher.model")
	form := url.Values{"data": {p.read("de-test.conll")}, "tagger": {""}, "parser": {""}}
	if got := resultOf(http.PostForm(address+"/process", form)); got != want {
		t.Errorf("got %.300s\nwant %.300s", got, want)
	}
}

func TestServeFinishesItsRequestsOnSIGTERM(t *testing.T) {
	t.Parallel()
	server, address := newPlace(t).startServer("-m", "fnet.model")
	body, sender := io.Pipe()
	request, _ := http.NewRequest("POST", address+"/process?tokenizer&parser", body)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	// With this the body is not taken from the pipe until the server has asked for it.
	request.Header.Set("Expect", "100-continue")
	client := http.Client{Transport: &http.Transport{ExpectContinueTimeout: time.Minute}}
	result := make(chan string)
	go func() { result <- resultOf(client.Do(request)) }()

	_, _ = io.WriteString(sender, "data=Der+Hund")
	_ = server.Process.Signal(syscall.SIGTERM)
	for !strings.Contains(resultOf(http.Get(address+"/models")), "refused") {
		time.Sleep(5 * time.Millisecond)
	}
	_, _ = io.WriteString(sender, "+schläft")
	sender.Close()
	if got := <-result; !strings.Contains(got, "# text = Der Hund schläft\n") {
		t.Errorf("got %s", got)
	}
	if err := server.Wait(); err != nil {
		t.Error(err)
	}
}

func TestServeRefusesWhatItCannotDo(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.says("fnet serve -m fnet.model --listen 8001", 2, "a host and a port")
	p.says("fnet serve -m fnet.model --max-requests 0", 2, "above 0")
	p.says("fnet serve -m fnet.model --tokenizer ftag.model --stdio", 1, "ftag.model: this is a model for ftag")

	p.ok("fnet train --use-tags --epochs 1 --max-sentences 5 -m tags.model en.conll")
	_, address := p.startServer("-m", "tags.model")
	got := resultOf(http.Get(address + "/process?model=tags&tokenizer&parser&data=Hello"))
	if !strings.Contains(got, "uses tags") {
		t.Errorf("got %s", got)
	}
	p.says("fnet serve -m fnet.model --listen "+strings.TrimPrefix(address, "http://"), 1, "give another address")
}
