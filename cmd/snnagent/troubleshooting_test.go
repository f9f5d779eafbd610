package main

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	messageTable = regexp.MustCompile(`(?m)^\| Message \|.*\n.*\n((?:\|.*\n)+)`)
	firstColumn  = regexp.MustCompile(`(?m)^\|[^|]*`)
	codeSpan     = regexp.MustCompile("`([^`]+)`")
)

// A user searches the page for the message's words, so a reworded message must be reworded there.
func TestTroubleshootingQuotesRealMessages(t *testing.T) {
	page, err := os.ReadFile("../../docs/troubleshooting.md")
	if err != nil {
		t.Fatal(err)
	}
	texts, quotes := textsOfTheProduct(t), 0
	for _, table := range messageTable.FindAllStringSubmatch(string(page), -1) {
		for _, quote := range codeSpan.FindAllStringSubmatch(strings.Join(firstColumn.FindAllString(table[1], -1), ""), -1) {
			quotes++
			pattern := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(quote[1]), "…", ".*"))
			if !slices.ContainsFunc(texts, pattern.MatchString) {
				t.Errorf("no message says %s", quote[0])
			}
		}
	}
	if quotes == 0 {
		t.Error("the page quotes no message")
	}
}

// textsOfTheProduct returns the string literals outside the tests. Those of one statement are joined.
func textsOfTheProduct(t *testing.T) (texts []string) {
	for _, folder := range []string{"cmd", "internal", "nodes", "snnagent"} {
		err := filepath.WalkDir(filepath.Join("../..", folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := os.ReadFile(path)
			texts = append(texts, literals(source)...)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return texts
}

func literals(source []byte) (texts []string) {
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	var statement strings.Builder
	for _, kind, literal := tokens.Scan(); kind != token.EOF; _, kind, literal = tokens.Scan() {
		if kind == token.STRING {
			text, _ := strconv.Unquote(literal) // which cannot fail in code that compiles
			statement.WriteString(text)
		} else if kind == token.SEMICOLON && statement.Len() > 0 {
			texts = append(texts, statement.String())
			statement.Reset()
		}
	}
	return texts
}
