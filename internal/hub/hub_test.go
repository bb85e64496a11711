package hub

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSettingsFollowTheEnvironment(t *testing.T) {
	home := t.TempDir()
	for _, variable := range []string{"HF_HOME", "HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", "XDG_CACHE_HOME", "HF_ENDPOINT",
		"HF_TOKEN", "HF_TOKEN_PATH", "HF_HUB_OFFLINE", "TRANSFORMERS_OFFLINE", "HF_HUB_DISABLE_IMPLICIT_TOKEN"} {
		t.Setenv(variable, "")
	}
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	if s := FromEnvironment(); s.Endpoint != "https://huggingface.co" || s.Token != "" || s.Offline {
		t.Errorf("the defaults are %+v", s)
	}
	// Each variable overrides those before it.
	for _, c := range [][3]string{
		{"HF_HOME", "", ".cache/huggingface/hub"},
		{"XDG_CACHE_HOME", filepath.Join(home, "xdg"), "xdg/huggingface/hub"},
		{"HF_HOME", "~/hf", "hf/hub"},
		{"HUGGINGFACE_HUB_CACHE", "~/old", "old"},
		{"HF_HUB_CACHE", "~/new", "new"},
	} {
		t.Setenv(c[0], c[1])
		if got := FromEnvironment().Cache; got != filepath.Join(home, c[2]) {
			t.Errorf("with %s=%s the cache is %s", c[0], c[1], got)
		}
	}
	if err := os.Mkdir(filepath.Join(home, "hf"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(home, "hf", "token"), []byte("saved\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := FromEnvironment().Token; got != "saved" {
		t.Errorf("after a login the token is %q", got)
	}
	t.Setenv("HF_TOKEN", "given")
	t.Setenv("HF_ENDPOINT", "http://mirror.test/")
	t.Setenv("HF_HUB_OFFLINE", "yes")
	if s := FromEnvironment(); s.Endpoint != "http://mirror.test" || s.Token != "given" || !s.Offline {
		t.Errorf("the settings are %+v", s)
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]bool{
		"FacebookAI/xlm-roberta-base": true, "bert-base-cased": true, "a/b.c_d": true,
		"": false, "a/b/c": false, "./a": false, "/a": false, "a/": false, "a/..": false, "a--b": false, `C:\a`: false,
	} {
		if IsName(name) != want {
			t.Errorf("IsName(%q) is not %v", name, want)
		}
	}
}
