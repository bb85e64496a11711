package main

import (
	"io"

	"treegraft/lib/cli"
	"treegraft/lib/neural"
)

// modelFlags are those of every verb that applies a model.
type modelFlags struct {
	Model   string `short:"m" required:"" placeholder:"MODEL" help:"The model that train wrote."`
	Encoder string `placeholder:"DIR" help:"Where a teacher's encoder is now, if not where it was in training."`
	cacheFlag
}

type cacheFlag struct {
	Cache string `placeholder:"DIR" help:"Keep a teacher's vectors in this folder, so that no sentence goes through the encoder twice."`
}

func (f *modelFlags) load(env *cli.Env) (*neural.Model, error) {
	m, err := loadModel(env, f.Model, encoderOptions(env, f.Encoder, f.Cache))
	if err == nil && !m.IsTeacher() {
		env.Unused("with a model that is no teacher", "--encoder", "--cache")
	}
	return m, err
}

func loadModel(env *cli.Env, name string, o neural.EncoderOptions) (*neural.Model, error) {
	return cli.Load(env, name, func(r io.Reader) (*neural.Model, error) { return neural.LoadWith(r, o) })
}

func encoderOptions(env *cli.Env, name, cache string) neural.EncoderOptions {
	const megabyte = 1e6
	return neural.EncoderOptions{
		Name: name, Cache: cache, Jobs: env.Jobs,
		Log: func(message string) { env.Logf("%s", message) },
		Progress: func(file string, done, total int64) {
			if total < 0 {
				env.Progressf("downloading %s, %.0f MB", file, float64(done)/megabyte)
				return
			}
			env.Progressf("downloading %s, %.0f of %.0f MB", file, float64(done)/megabyte, float64(total)/megabyte)
		},
	}
}
