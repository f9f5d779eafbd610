package yamlfile

import (
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	maxDepth = 64
	// maxValues counts every use of an alias in full.
	maxValues = 500_000
)

// allowedTags includes the one that `ros2 launch` puts on a list of parameter values.
var allowedTags = map[string]yaml.Kind{"!!str": yaml.ScalarNode, "!!python/tuple": yaml.SequenceNode}

// checker finds what parses, yet does not mean what it seems to.
type checker struct {
	doc *Document
	// strict refuses that. Otherwise only the limits are enforced, and traps are noted.
	strict bool
	values int
	// scanned is the last line searched for a # in brackets.
	scanned int
}

func (c *checker) check(n *yaml.Node, depth int) error {
	at := c.doc.at(n.Line)
	c.values++
	if c.values > maxValues {
		return at.Errorf("the file has more than %d values, counting those that aliases repeat", maxValues)
	}
	if depth > maxDepth {
		return at.Errorf("values are nested more than %d deep", maxDepth)
	}
	if c.strict && n.Style&yaml.TaggedStyle != 0 && allowedTags[n.Tag] != n.Kind {
		return at.Errorf("the tag %s is not supported; quote a value that starts with !", n.Tag)
	}
	switch n.Kind {
	case yaml.AliasNode:
		return c.check(n.Alias, depth+1)
	case yaml.ScalarNode:
		return c.trap(n.Line, c.scalarTrap(n))
	case yaml.MappingNode:
		if err := c.checkKeys(n); err != nil {
			return err
		}
	}
	for _, child := range n.Content {
		if err := c.check(child, depth+1); err != nil {
			return err
		}
	}
	if n.Style&yaml.FlowStyle == 0 {
		return nil
	}
	last := min(lastLine(n), len(c.doc.lines))
	for line := max(n.Line, c.scanned+1); line <= last; line++ {
		c.scanned = line
		if err := c.trap(line, c.doc.trapInBrackets(line)); err != nil {
			return err
		}
	}
	return nil
}

// lastLine is where the last value within a node begins.
func lastLine(n *yaml.Node) int {
	for len(n.Content) > 0 {
		n = n.Content[len(n.Content)-1]
	}
	return n.Line
}

// trap returns err if the checker is strict, and otherwise notes it.
func (c *checker) trap(line int, err error) error {
	if c.strict || err == nil {
		return err
	}
	c.doc.traps[line] = err
	return nil
}

func (c *checker) scalarTrap(n *yaml.Node) error {
	if isBlank(n) && n.Line <= len(c.doc.lines) {
		return c.doc.hashAfter(":-", n.Line)
	}
	if n.Style == 0 && strings.IndexAny(n.Value, "“”„‘’") == 0 {
		return c.doc.at(n.Line).Errorf(`%s has typographic quotes, which YAML keeps as text; use " or '`, n.Value)
	}
	return nil
}

func (c *checker) checkKeys(n *yaml.Node) error {
	firstLine := make(map[string]int, len(n.Content)/2)
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		at := c.doc.at(key.Line)
		if key.Kind != yaml.ScalarNode {
			return at.Errorf("a key must be plain text")
		}
		if !c.strict {
			continue
		}
		if key.Tag == "!!merge" {
			return at.Errorf("the merge key << is not supported; write the keys out")
		}
		if line, seen := firstLine[key.Value]; seen {
			return at.Errorf("the key %q is given twice, first on line %d", key.Value, line)
		}
		firstLine[key.Value] = key.Line
	}
	return nil
}

// isBlank tells whether nothing at all was written for a value.
func isBlank(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value == ""
}

// trapInBrackets finds the likes of [OK, #12] and [go(?is_place)] on a line.
func (d *Document) trapInBrackets(line int) error {
	text, marks := d.lines[line-1], "[{,"
	if strings.Contains(text, "?") {
		if match := bareVariable.FindStringSubmatch(quotedText.ReplaceAllString(text, "${1}_")); match != nil {
			return d.at(line).Errorf(`YAML takes no ? between [ ] or { } unless it is quoted; write "%s"`, match[1])
		}
	}
	if strings.Contains(text, "{") {
		marks += ":"
	}
	return d.hashAfter(marks, line)
}

var (
	quotedText = regexp.MustCompile(`(^|[\s\[{,])("(\\.|[^"\\])*"|'(''|[^'])*')`)
	// bareVariable captures an atom with a variable, after a bracket and before any comment.
	bareVariable = regexp.MustCompile(`^[^#]*[\[{][^#]*?([^\s,#\[{]+\([^()?#]*\?[^()]*\))`)
	// comment captures the character before a comment, and a word that touches its #.
	comment = regexp.MustCompile(`(?:^\s*|(\S)\s+|([\[{,]))#([^\s#,\]}]*)`)
)

// hashAfter reports a comment that looks like a value: a word follows its # at
// once, and it stands after one of the given marks, where a value is due.
func (d *Document) hashAfter(marks string, line int) error {
	text := d.lines[line-1]
	if !strings.Contains(text, "#") {
		return nil
	}
	match := comment.FindStringSubmatch(quotedText.ReplaceAllString(text, "${1}_"))
	if match == nil || match[3] == "" || !strings.ContainsAny(match[1]+match[2], marks) {
		return nil
	}
	return d.at(line).Errorf(`YAML takes #%s for a comment; write "#%[1]s" in quotes, or put a space after # if it is one`, match[3])
}
