package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

var (
	// ErrNotFound says that the Hub has no such file, or no such repository.
	ErrNotFound = errors.New("not found")
	// ErrRefused is the answer for a private or gated repository and, without a token, for one that does not exist.
	ErrRefused = errors.New("access refused")
	// ErrUnreachable says that the server has never answered.
	ErrUnreachable = errors.New("cannot reach the server")
	// ErrOffline says that nothing may be fetched.
	ErrOffline = errors.New("HF_HUB_OFFLINE is set")
)

// A passingError is one that another attempt may not meet.
type passingError struct {
	error
	// wait is what the server asked for, if it did.
	wait time.Duration
}

func (e passingError) Unwrap() error { return e.error }

const unknownSize = -1

// An answer is a server's response with a file, or the rest of one.
type answer struct {
	body io.ReadCloser
	// from is where in the file the body starts, and size the length of the whole file, or unknownSize.
	from, size int64
	// chunked says that the protocol marks the body's end, so that even without a size a cut would show.
	chunked bool
	// commit and blob are the hashes of the repository's state and of the file, where the server gave them.
	commit, blob string
}

// request asks for a file from some byte on. The server may send all of it all the same.
func (r *Repository) request(file string, from int64) (*answer, error) {
	if r.Offline {
		return nil, ErrOffline
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	body := &watchedBody{ctx: ctx, cancel: cancel, patience: r.Patience}
	body.timer = time.AfterFunc(r.Patience, func() { cancel(fmt.Errorf("nothing came for %v", r.Patience)) })
	a, err := r.send(body, file, from)
	if err != nil {
		body.Close()
	}
	return a, err
}

func (r *Repository) send(body *watchedBody, file string, from int64) (*answer, error) {
	address := r.Endpoint + "/" + r.name + "/resolve/main/" + url.PathEscape(file)
	request, err := http.NewRequestWithContext(body.ctx, http.MethodGet, address, nil)
	if err != nil || request.URL.Scheme != "http" && request.URL.Scheme != "https" {
		return nil, errors.New("HF_ENDPOINT is not an address that starts with https:// or http://")
	}
	request.Header.Set("User-Agent", "treegraft")
	request.Header.Set("Accept-Encoding", "identity") // so that sizes and ranges count the file's own bytes
	if r.Token != "" {
		request.Header.Set("Authorization", "Bearer "+r.Token)
	}
	if from > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", from))
	}
	a := &answer{body: body, size: unknownSize}
	client := http.Client{CheckRedirect: a.follow}
	response, err := client.Do(request)
	if err != nil {
		// The address in the error would be long and, after a redirect, signed.
		return nil, passingError{error: cmp.Or(context.Cause(body.ctx), errors.Unwrap(err), err)}
	}
	r.reached = true
	body.ReadCloser = response.Body
	return a, a.read(response)
}

// follow notes what the Hub says of a file as it sends the client on to storage, which must not see the token.
func (a *answer) follow(next *http.Request, earlier []*http.Request) error {
	const mostRedirects = 10
	if len(earlier) > mostRedirects {
		return errors.New("too many redirects")
	}
	a.note(next.Response.Header)
	if first := earlier[0].URL; next.URL.Host != first.Host || next.URL.Scheme != first.Scheme {
		next.Header.Del("Authorization")
	}
	return nil
}

// note takes the Hub's own headers. The plain ETag is of no use: storage servers make theirs in other ways.
func (a *answer) note(header http.Header) {
	if commit := header.Get("X-Repo-Commit"); hashPattern.MatchString(commit) {
		a.commit = commit
	}
	if blob := strings.Trim(strings.TrimPrefix(header.Get("X-Linked-Etag"), "W/"), `"`); hashPattern.MatchString(blob) {
		a.blob = blob
	}
	if size, err := strconv.ParseInt(header.Get("X-Linked-Size"), 10, 64); err == nil && size >= 0 {
		a.size = size
	}
}

// errStartOver says that the part of a file that is already here is not the start of what the server has.
var errStartOver = errors.New("the file has changed since part of it was downloaded")

func (a *answer) read(response *http.Response) error {
	a.note(response.Header)
	a.chunked = len(response.TransferEncoding) > 0
	size := response.ContentLength
	switch status := response.StatusCode; {
	case status == http.StatusOK:
	case status == http.StatusPartialContent:
		var last int64
		size = unknownSize // and stays so if it is given as *
		if n, _ := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &a.from, &last, &size); n < 2 {
			return errStartOver
		}
	case status == http.StatusRequestedRangeNotSatisfiable:
		return errStartOver
	case status == http.StatusNotFound:
		return ErrNotFound
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return fmt.Errorf("%w (%s)", ErrRefused, response.Status)
	case status == http.StatusTooManyRequests || status == http.StatusRequestTimeout || status >= 500:
		seconds, _ := strconv.ParseInt(response.Header.Get("Retry-After"), 10, 32)
		return passingError{errors.New("the server answered " + response.Status), time.Duration(seconds) * time.Second}
	default:
		return errors.New("the server answered " + response.Status)
	}
	if a.size == unknownSize {
		a.size = size
	}
	return nil
}

// A watchedBody gives up on a server that has gone silent. A limit on the whole download would not do: it may take hours.
type watchedBody struct {
	io.ReadCloser
	ctx      context.Context
	cancel   context.CancelCauseFunc
	timer    *time.Timer
	patience time.Duration
}

func (w *watchedBody) Read(p []byte) (int, error) {
	w.timer.Reset(w.patience)
	n, err := w.ReadCloser.Read(p)
	w.timer.Stop()
	if err != nil && err != io.EOF {
		err = passingError{error: cmp.Or(context.Cause(w.ctx), err)}
	}
	return n, err
}

func (w *watchedBody) Close() error {
	w.timer.Stop()
	w.cancel(nil)
	if w.ReadCloser == nil {
		return nil
	}
	return w.ReadCloser.Close()
}
