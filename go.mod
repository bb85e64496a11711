module treegraft

go 1.26.0

require (
	github.com/alecthomas/kong v1.17.0
	github.com/klauspost/compress v1.20.5
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
)

require (
	github.com/clipperhouse/uax29/v2 v2.7.0
	github.com/ulikunitz/xz v0.5.18
	golang.org/x/sys v0.50.0
	pgregory.net/rapid v1.3.0
)
