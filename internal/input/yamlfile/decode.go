package yamlfile

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/input/charset"
)

// Decode returns a file's text as UTF-8, with no byte-order mark and with \n
// at the ends of lines.
func Decode(name string, data []byte) ([]byte, error) {
	file := Position{File: name}
	switch found := charset.Detect(data); found {
	case charset.UTF32:
		return nil, file.Errorf("the file is in UTF-32; save it as UTF-8")
	case charset.UTF16LE, charset.UTF16BE:
		text, err := found.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(text, utf8.RuneError) {
			return nil, file.Errorf("the file is damaged UTF-16; save it as UTF-8")
		}
		data = text
	}
	data = bytes.TrimLeft(data, "\ufeff")
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))

	at := Position{File: name, Line: 1}
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		switch {
		case r == '\n':
			at.Line++
		case r == utf8.RuneError && size == 1:
			return nil, at.Errorf("byte 0x%02X is not UTF-8, perhaps from a legacy code page such as Windows-1252; save the file as UTF-8", rest[0])
		case r != '\t' && unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp):
			return nil, at.Errorf("the control character %U has no place in a text file", r)
		}
		rest = rest[size:]
	}
	return data, nil
}
