package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"treegraft/internal/tools/serve"
	"treegraft/lib/cli"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

type serveCommand struct {
	modelFlags
	Tokenizer   string        `placeholder:"MODEL" help:"The model that ftok train wrote (default: split raw text by rule)."`
	Valid       bool          `help:"Give the likeliest analysis that keeps the rules of Universal Dependencies."`
	Listen      string        `default:"127.0.0.1:8001" placeholder:"HOST:PORT" help:"Where to listen (default: 127.0.0.1:8001). Port 0 takes any free one."`
	Name        string        `placeholder:"NAME" help:"What clients call the model (default: from its file or folder)."`
	MaxBytes    int64         `default:"4194304" placeholder:"N" help:"The largest request (default: 4194304, which is 4 MiB)."`
	MaxRequests int           `default:"128" placeholder:"N" help:"How many requests may be in hand at once (default: 128)."`
	Timeout     time.Duration `default:"60s" placeholder:"TIME" help:"The longest that a request may take to arrive, to be parsed, or to be sent back (default: 60s)."`
	Stdio       bool          `help:"Answer lines of JSON on standard input and output instead, as the Python package asks."`
}

func (*serveCommand) Examples() string {
	return `
fnet serve -m hi/fnet.model --tokenizer hi/ftok.model
curl -F data=@news.txt -F tokenizer= -F tagger= -F parser= http://127.0.0.1:8001/process`
}

func (c *serveCommand) Validate() error {
	if c.MaxBytes < 1 || c.MaxRequests < 1 || c.Timeout <= 0 {
		return errors.New("--max-bytes, --max-requests and --timeout must be above 0")
	}
	if _, _, err := net.SplitHostPort(c.Listen); err != nil {
		return fmt.Errorf("--listen takes a host and a port, such as 127.0.0.1:8001, and not %q", c.Listen)
	}
	return nil
}

func (c *serveCommand) Run(env *cli.Env) error {
	m, err := c.load(env)
	if err != nil {
		return err
	}
	if err := m.CheckUD(); c.Valid && err != nil {
		return stream.Position{File: c.Model}.Fatalf("%w; leave out --valid", err)
	}
	var splitter *tokenizer.Model
	if c.Tokenizer != "" {
		splitter, err = cli.Load(env, c.Tokenizer, tokenizer.Load)
		if err != nil {
			return err
		}
	}
	engine := serve.NewEngine(m, splitter, env.Jobs, func() *neural.Parser {
		p := newParser(env, m)
		p.Valid = c.Valid
		return p
	})
	if c.Stdio {
		env.Unused("with --stdio", "--listen", "--name", "--max-bytes", "--max-requests", "--timeout")
		return engine.Converse(os.Stdin, os.Stdout, func() { env.Count("requests answered") })
	}
	return c.listen(env, engine)
}

func (c *serveCommand) listen(env *cli.Env, engine *serve.Engine) error {
	listener, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return fmt.Errorf("%w; give another address to --listen", err)
	}
	server := &serve.Server{
		Engine: engine,
		Name:   c.name(),
		Limits: serve.Limits{Bytes: c.MaxBytes, Time: c.Timeout, Requests: c.MaxRequests},
		Warn:   env.Warn,
		Answered: func(status int) {
			if status == http.StatusOK {
				env.Count("requests answered")
			} else {
				env.Count(fmt.Sprintf("refused with status %d", status))
			}
		},
	}
	stopping := untilSignal()
	if c.Tokenizer == "" {
		env.Logf("there is no --tokenizer, so raw text is split by rule")
	}
	env.Logf("serving %s at http://%s", server.Name, listener.Addr())
	return server.Serve(stopping, listener)
}

// name is the model's file name without its ending. Every run of induce has an fnet.model, so there it is the folder's.
func (c *serveCommand) name() string {
	if c.Name != "" {
		return c.Name
	}
	name, _, _ := strings.Cut(filepath.Base(c.Model), ".model")
	if path, err := filepath.Abs(c.Model); name == "fnet" && err == nil {
		return filepath.Base(filepath.Dir(path))
	}
	return name
}

// untilSignal returns a context that SIGTERM or Ctrl-C ends. It takes them from cli.Main, which
// would stop the process at once. A second signal still does.
func untilSignal() context.Context {
	signals := []os.Signal{syscall.SIGTERM}
	if !signal.Ignored(os.Interrupt) {
		signals = append(signals, os.Interrupt)
	}
	signal.Reset(signals...)
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx
}
