package projection

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"treegraft/internal/base/sentid"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// tableRow matches a row of sentalign's table, and captures its ID. A spreadsheet may have added quotes.
var tableRow = regexp.MustCompile(`^[^\t]*\t[^\t]*\t"?([^\s"]+)"?\t"?[01]([.,]\d+)?"?\s*$`)

// An idSource gives each sentence in turn an ID that no other has.
type idSource struct {
	in    *stream.Reader // of a line for each sentence, or nil
	name  string         // for IDs made of a name and a number, or empty
	count int
	uses  map[string]int
}

// openIDs takes the names of Glosses.IDs and Glosses.Name. With both, the file counts only if it is sentalign's table.
func openIDs(env *cli.Env, file, name string) (ids *idSource, err error) {
	ids = &idSource{uses: map[string]int{}}
	if name != "" {
		ids.name = sentid.OfFile(name)
	}
	if file == "" {
		return ids, nil
	}
	if ids.in, err = env.Open(file); err != nil {
		return nil, err
	}
	if first, _ := ids.in.Peek(0); name != "" && !tableRow.Match(first) {
		ids.in.Close()
		ids.in = nil
	}
	return ids, nil
}

// next returns the ID of the next sentence, given its line in the file of IDs.
func (ids *idSource) next(line string, s *conll.Sentence) (id string, err error) {
	ids.count++
	switch {
	case ids.in != nil:
		id = strings.TrimSpace(line)
		if row := tableRow.FindStringSubmatch(line); row != nil {
			id = row[1]
		} else if strings.Contains(id, "\t") {
			id = ""
			err = ids.in.Position().Errorf("this is neither an ID nor a row of sentalign's; give one ID to a line")
		}
		id = sentid.Clean(id)
	case ids.name != "":
		return fmt.Sprintf("%s:%d", ids.name, ids.count), nil
	default:
		err = cli.Prepare(s)
		id, _ = findComment(s, "sent_id")
		id = strings.Join(strings.Fields(id), "_")
	}
	if id == "" {
		id = strconv.Itoa(ids.count)
	}
	return ids.unique(strings.Clone(id)), err
}

// unique returns id, or for its second use id~2, and so on.
func (ids *idSource) unique(id string) string {
	for {
		ids.uses[id]++
		if ids.uses[id] == 1 {
			return id
		}
		id = fmt.Sprintf("%s~%d", id, ids.uses[id])
	}
}
