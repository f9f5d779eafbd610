package yamlfile

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	xunicode "golang.org/x/text/encoding/unicode"
)

// Decode returns a file's text as UTF-8, with no byte-order mark and with \n
// at the ends of lines.
func Decode(name string, data []byte) ([]byte, error) {
	file := Position{File: name}
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, file.Errorf("the file is in UTF-32; save it as UTF-8")
	}
	if order, ok := utf16Order(data); ok {
		text, err := xunicode.UTF16(order, xunicode.IgnoreBOM).NewDecoder().Bytes(data)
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

// utf16Order tells UTF-16 as YAML does: by its mark, or by the zero byte of a
// first character in ASCII.
func utf16Order(data []byte) (order xunicode.Endianness, ok bool) {
	switch {
	case len(data) < 2:
		return order, false
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return xunicode.LittleEndian, true
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return xunicode.BigEndian, true
	}
	return order, false
}
