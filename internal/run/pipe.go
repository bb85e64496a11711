package run

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"

	"treegraft/internal/base/lifeline"
)

// grace is how long a tool has to clear up and end, before it is killed.
const grace = 2 * time.Second

// A pipe is the running commands of one step.
type pipe struct {
	commands []*exec.Cmd
	ended    chan struct{} // closed when all have
}

// execute runs a step's commands, and returns the lines that they wrote to standard error.
func (r *Runner) execute(step Step) (messages []string, err error) {
	log := &messageLog{show: func(line string) { r.Relay(rename(line, r.Aliases)) }}
	p := &pipe{ended: make(chan struct{})}
	for _, c := range step.Pipe {
		cmd, err := r.command(c)
		if err != nil {
			return nil, err
		}
		cmd.Stderr = log.writer(c.hushes)
		p.commands = append(p.commands, cmd)
	}
	p.commands[0].Stdin = r.Stdin

	startErr := r.startUnlessStopped(p)
	if startErr != nil {
		go p.stop()
	}
	waitErr := p.wait(step)
	messages = log.close()
	if startErr != nil {
		return messages, startErr
	}
	return messages, waitErr
}

func (r *Runner) command(c Command) (*exec.Cmd, error) {
	path, err := r.Tools.Find(c.tool)
	if err != nil {
		return nil, err
	}
	var args []string
	for _, a := range c.args {
		args = append(args, a.words(a.value)...)
	}
	cmd := exec.Command(path, append(args, r.flags(c)...)...)
	cmd.WaitDelay = grace // a tool may be a script, whose own children hold standard error open
	return cmd, nil
}

// startUnlessStopped holds the lock, so that Stop either sees the processes or prevents them.
func (r *Runner) startUnlessStopped(p *pipe) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stopped {
		p.commands = nil
		return errors.New("interrupted")
	}
	r.children = p
	return p.start()
}

// start joins the commands and starts them. After an error, the pipe holds those that did start.
func (p *pipe) start() error {
	for i, cmd := range p.commands {
		if i+1 < len(p.commands) {
			reader, writer, err := os.Pipe()
			if err != nil {
				p.commands = p.commands[:i]
				return err
			}
			// The children get copies. Ours must go, or neither child would see the other end.
			defer reader.Close()
			defer writer.Close()
			cmd.Stdout, p.commands[i+1].Stdin = writer, reader
		}
		if err := lifeline.Start(cmd); err != nil {
			p.commands = p.commands[:i]
			return err
		}
	}
	return nil
}

// wait returns the first failure. That ends the other commands, which would otherwise go on with half their input.
func (p *pipe) wait(step Step) (failure error) {
	var first sync.Once
	var running sync.WaitGroup
	for i, cmd := range p.commands {
		running.Go(func() {
			_ = cmd.Wait() // the state tells
			if cmd.ProcessState.Success() {
				return
			}
			first.Do(func() {
				failure = &toolError{tool: step.Pipe[i].tool, state: cmd.ProcessState}
				go p.stop()
			})
		})
	}
	running.Wait()
	close(p.ended)
	return failure
}

// stop returns when the commands have ended, or have been killed.
func (p *pipe) stop() {
	for _, cmd := range p.commands {
		_ = lifeline.Stop(cmd) // it may have ended already
	}
	select {
	case <-p.ended:
	case <-time.After(grace):
		for _, cmd := range p.commands {
			_ = cmd.Process.Kill()
		}
	}
}

// A toolError is the failure of a command. Unless a signal ended it, the tool has said why.
type toolError struct {
	tool  string
	state *os.ProcessState
}

// signal returns the signal that ended the tool, if one did.
func (e *toolError) signal() (syscall.Signal, bool) {
	status, ok := e.state.Sys().(syscall.WaitStatus)
	return status.Signal(), ok && status.Signaled()
}

func (e *toolError) Error() string {
	switch signal, signalled := e.signal(); {
	case signalled && signal == syscall.SIGKILL:
		return fmt.Sprintf("%s was killed, perhaps for lack of memory", e.tool)
	case signalled:
		return fmt.Sprintf("%s was ended by a signal (%v)", e.tool, signal)
	}
	return e.tool + " failed"
}

// ChildStatus is the tool's exit status, as a shell would give it.
func (e *toolError) ChildStatus() int {
	const signalBase = 128
	if signal, signalled := e.signal(); signalled {
		return signalBase + int(signal)
	}
	return e.state.ExitCode()
}
