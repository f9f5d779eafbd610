package table

import (
	"encoding/json"
	"regexp"
	"strings"
	"unicode"
)

// maxDepth bounds the recursion.
const maxDepth = 32

// literal parses a value as JSON has it, or as Python, numpy or PyTorch print it.
type literal struct {
	rest  string
	depth int
}

func parseLiteral(text string) (value, bool) {
	l := literal{rest: text}
	v, ok := l.value()
	return v, ok && l.rest == ""
}

var (
	// wrapper matches the start of np.int64(3) or array([3]). Without brackets inside, set(3) is an atom.
	wrapper = regexp.MustCompile(`^(?:(?:(?:np|numpy)\.(?:str_|bytes_|bool_?|u?int\d+|float\d+|array)|[aA]rray|tensor)\(|(?:(?:frozen)?set|list|OrderedDict)\([\[{)])`)
	// keywords matches what follows the value in a wrapper, such as the dtype.
	keywords = regexp.MustCompile(`^(?:\s*,\s*\w+=(?:[^(),]|\([^()]*\))+)*\s*\)`)
	// escapes are those that Python prints in a text that can be a label, and YAML's doubled quote.
	escapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `''`, `'`)
	// numpyWords are its constants.
	numpyWords = map[string]string{"np.True_": "True", "np.False_": "False", "np.nan": "nan"}
)

func (l *literal) skipSpace() bool {
	size := len(l.rest)
	l.rest = strings.TrimLeftFunc(l.rest, unicode.IsSpace)
	return len(l.rest) < size
}

func (l *literal) take(prefix string) (found bool) {
	l.rest, found = strings.CutPrefix(l.rest, prefix)
	return found
}

func (l *literal) value() (v value, ok bool) {
	l.skipSpace()
	l.depth++
	defer func() { l.depth-- }()
	start := l.rest
	switch {
	case l.depth > maxDepth || start == "":
		return v, false
	case l.take("["):
		v, ok = l.items(listKind, "]")
	case l.take("("):
		v, ok = l.items(tupleKind, ")")
	case l.take("{"):
		v, ok = l.items(setKind, "}")
	case start[0] == '\'' || start[0] == '"':
		return l.quoted()
	case strings.HasPrefix(start, "b'") || strings.HasPrefix(start, `b"`): // bytes, as from HDF5
		l.rest = start[1:]
		return l.quoted()
	default:
		return l.word()
	}
	v.written = start[:len(start)-len(l.rest)]
	return v, ok
}

// items are parted by commas, or else all by spaces, as numpy prints them.
func (l *literal) items(k kind, end string) (value, bool) {
	v, commas, spaces := value{kind: k}, false, false
	for l.skipSpace(); !l.take(end); l.skipSpace() {
		item, ok := l.value()
		spaced := l.skipSpace()
		if ok && end == "}" && (item.kind == textKind || strings.HasPrefix(l.rest, ": ")) && l.take(":") { // but 12:30 is a word
			v.kind, v.keys = dictionaryKind, append(v.keys, item.String())
			item, ok = l.value()
			l.skipSpace()
		}
		v.items = append(v.items, item)
		switch {
		case !ok:
			return v, false
		case l.take(","):
			commas = true
		case strings.HasPrefix(l.rest, end):
		case spaced && k == listKind:
			spaces = true
		default:
			return v, false
		}
	}
	return v, (!commas || !spaces) && (v.kind != dictionaryKind || len(v.keys) == len(v.items))
}

func (l *literal) word() (value, bool) {
	size := strings.IndexFunc(l.rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",:()[]{}", r) })
	if size < 0 {
		size = len(l.rest)
	}
	if strings.HasPrefix(l.rest[size:], "(") {
		return l.wrapped(size + 1)
	}
	word := l.rest[:size]
	l.rest = l.rest[size:]
	if plain, ok := numpyWords[word]; ok {
		word = plain
	}
	v := scalar(word)
	switch {
	case word == "inf" || word == "-inf":
		v.kind = numberKind
	case v.kind == numberKind:
		v.written = strings.TrimSuffix(word, ".")
	}
	return v, word != "" && v.kind != textKind
}

func (l *literal) wrapped(opening int) (value, bool) {
	if !wrapper.MatchString(l.rest) {
		return value{}, false
	}
	l.rest = l.rest[opening:]
	if l.take(")") {
		return value{kind: setKind}, true
	}
	v, ok := l.value()
	end := keywords.FindString(l.rest)
	l.rest = l.rest[len(end):]
	return v, ok && end != ""
}

func (l *literal) quoted() (value, bool) {
	quote, end := l.rest[0], 1
	for ; end < len(l.rest) && (l.rest[end] != quote || strings.HasPrefix(l.rest[end:], "''")); end++ {
		if l.rest[end] == '\\' || l.rest[end] == quote {
			end++
		}
	}
	if end >= len(l.rest) {
		return value{}, false
	}
	text := l.rest[1:end]
	if strings.ContainsAny(text, `\'`) && json.Unmarshal([]byte(l.rest[:end+1]), &text) != nil {
		text = escapes.Replace(text)
	}
	l.rest = l.rest[end+1:]
	return value{kind: textKind, text: text, written: text}, true
}
