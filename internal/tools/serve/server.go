package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/netutil"
)

// Limits bound what clients can make a server hold and do.
type Limits struct {
	// Bytes is the size of a request's body.
	Bytes int64
	// Time is for each of three things: receiving a request, answering it, and sending the answer.
	Time time.Duration
	// Requests is how many may be in hand at once, whether they are arriving, waiting or being answered.
	Requests int
}

const (
	// maxHeaderBytes bounds the URL, and so a text that is sent by GET.
	maxHeaderBytes = 256 << 10
	headerTime     = 10 * time.Second
	hearOutTime    = 5 * time.Second
	idleTime       = 30 * time.Second
	// maxConnections is for those that are idle or slow too. Further ones wait to be accepted.
	maxConnections = 1000
	// A request takes most memory while it is worked on, so only this many for each core are.
	workingPerJob = 2
)

// A Server answers HTTP requests with one engine. Set its fields, and call Serve.
type Server struct {
	Engine *Engine
	// Name is the model's, as clients see it.
	Name   string
	Limits Limits
	// Answered hears the status of each request for parsing, and Warn of what its owner should know.
	// Any goroutine may call them.
	Answered func(status int)
	Warn     func(error)

	inHand, working chan struct{} // semaphores
	warnUnspaced    sync.Once
}

// Serve answers on l until ctx ends. It then accepts no more, and returns once it has finished those in hand.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	if address, isTCP := l.Addr().(*net.TCPAddr); isTCP && !address.IP.IsLoopback() {
		s.Warn(errors.New("other machines can reach this address, and the server has no passwords and no encryption"))
	}
	server := &http.Server{
		Handler:           s.handler(),
		MaxHeaderBytes:    maxHeaderBytes,
		ReadHeaderTimeout: min(headerTime, s.Limits.Time),
		IdleTimeout:       idleTime,
		ErrorLog:          log.New(warningWriter(s.Warn), "", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(netutil.LimitListener(l, maxConnections)) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		// This needs no deadline of its own, since every request has them.
		return server.Shutdown(context.Background())
	}
}

type warningWriter func(error)

func (warn warningWriter) Write(line []byte) (int, error) {
	warn(errors.New(strings.TrimSpace(string(line))))
	return len(line), nil
}

func (s *Server) handler() http.Handler {
	s.inHand = make(chan struct{}, s.Limits.Requests)
	s.working = make(chan struct{}, workingPerJob*s.Engine.jobs)

	routes := http.NewServeMux()
	for _, method := range []string{"GET ", "POST "} {
		routes.HandleFunc(method+"/models", fromAnyPage(s.listModels))
		routes.HandleFunc(method+"/process", fromAnyPage(s.admitted(s.process)))
	}
	routes.HandleFunc("OPTIONS /models", fromAnyPage(allowHeaders))
	routes.HandleFunc("OPTIONS /process", fromAnyPage(allowHeaders))
	routes.HandleFunc("GET /{$}", s.showForm)
	routes.HandleFunc("POST /{$}", s.admitted(s.showTrees))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		s.allowTime(w)
		routes.ServeHTTP(w, r)
	})
}

// allowTime gives the client its time to send a request, and to take an answer that comes at once.
func (s *Server) allowTime(w http.ResponseWriter) {
	connection, deadline := http.NewResponseController(w), time.Now().Add(s.Limits.Time)
	// These fail only on a connection that is lost already.
	_ = connection.SetReadDeadline(deadline)
	_ = connection.SetWriteDeadline(deadline)
}

// fromAnyPage lets scripts of other sites read the answer, as UDPipe does. Editors that run in a browser need that.
func fromAnyPage(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		next(w, r)
	}
}

// allowHeaders answers the question that a browser asks before such a script's request.
func allowHeaders(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Access-Control-Allow-Headers", "*")
	w.WriteHeader(http.StatusNoContent)
}

// refuse answers with a line of text. It states the length, so that the answer is whole before the handler ends.
func refuse(w http.ResponseWriter, status int, reason string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(reason)+1))
	w.WriteHeader(status)
	fmt.Fprintln(w, reason)
}

// hearOut sends the answer, and then drops whatever is still to come of a refused request. A client such as
// UDPipe's reads nothing until it has sent everything, and would otherwise get a broken connection for a reason.
func hearOut(connection *http.ResponseController, body io.Reader) {
	// These fail only if the client has gone, or has had its time.
	_ = connection.Flush()
	_ = connection.SetReadDeadline(time.Now().Add(hearOutTime))
	_, _ = io.Copy(io.Discard, body)
}

// admitted refuses a request at once if too many are in hand.
func (s *Server) admitted(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		connection := http.NewResponseController(w)
		_ = connection.EnableFullDuplex() // which HTTP/1 always can
		defer hearOut(connection, r.Body)
		select {
		case s.inHand <- struct{}{}:
			defer func() { <-s.inHand }()
			next(w, r)
		default:
			s.Answered(http.StatusServiceUnavailable)
			w.Header().Set("Retry-After", "1")
			message := fmt.Sprintf("the server has its limit of %d requests in hand; try again", s.Limits.Requests)
			refuse(w, http.StatusServiceUnavailable, message)
		}
	}
}

// work reads a request's parameters and calls do with them, all within the limits.
// It returns the status for the answer, and unless that is OK the reason.
func (s *Server) work(w http.ResponseWriter, r *http.Request, do func(context.Context, parameters) error) (int, string) {
	status, reason := s.judge(s.workInTurn(w, r, do))
	s.Answered(status)
	if status == http.StatusRequestTimeout {
		// The failed read has ended the connection's context, so no later request could use it.
		w.Header().Set("Connection", "close")
	}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.Limits.Time))
	return status, reason
}

func (s *Server) workInTurn(w http.ResponseWriter, r *http.Request, do func(context.Context, parameters) error) error {
	if r.ContentLength > s.Limits.Bytes {
		return &http.MaxBytesError{Limit: s.Limits.Bytes}
	}
	r.Body = http.MaxBytesReader(w, r.Body, s.Limits.Bytes)
	p, err := readParameters(r)
	if err != nil {
		return err
	}
	// From here on the connection is read only to learn that the client has gone, which ends r.Context.
	if _, err := io.Copy(io.Discard, r.Body); err != nil {
		return err
	}
	_ = http.NewResponseController(w).SetReadDeadline(time.Time{})

	ctx, cancel := context.WithTimeout(r.Context(), s.Limits.Time)
	defer cancel()
	select {
	case s.working <- struct{}{}:
		defer func() { <-s.working }()
		return do(ctx, p)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// judge returns the status for an error, and what to tell the client.
func (s *Server) judge(err error) (status int, reason string) {
	var tooLarge *http.MaxBytesError
	switch {
	case err == nil:
		return http.StatusOK, ""
	case errors.As(err, &tooLarge):
		return http.StatusRequestEntityTooLarge,
			fmt.Sprintf("the request is over the limit of %d bytes; send the text in parts", s.Limits.Bytes)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return http.StatusRequestTimeout, fmt.Sprintf("the request took over the limit of %v to arrive", s.Limits.Time)
	case errors.Is(err, context.DeadlineExceeded):
		return http.StatusServiceUnavailable,
			fmt.Sprintf("the answer would take over the limit of %v; send the text in parts", s.Limits.Time)
	case errors.Is(err, errInternal):
		s.Warn(err)
		return http.StatusInternalServerError, errInternal.Error()
	}
	return http.StatusBadRequest, err.Error()
}

// analyse is the engine's, for one document.
func (s *Server) analyse(ctx context.Context, do steps, d *document) error {
	if d.warning != "" {
		s.warnUnspaced.Do(func() { s.Warn(errors.New(d.warning)) })
	}
	if err := s.Engine.analyse(ctx, do, d); err != nil {
		return err
	}
	return d.err
}
