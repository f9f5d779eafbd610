// Package charset tells which encoding of Unicode a text is in.
package charset

import (
	"bytes"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The encodings that [Detect] returns. Their decoders drop the byte order mark.
var (
	UTF8    = unicode.UTF8BOM
	UTF16LE = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	UTF16BE = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	UTF32   = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
)

// Detect reads a text's first four bytes as YAML does. It goes by a byte order mark, or
// by the zero byte of a first character in ASCII, and returns nil if there is neither.
func Detect(start []byte) encoding.Encoding {
	begins := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case len(start) < 2:
		return nil
	case begins("\xef\xbb\xbf"):
		return UTF8
	case begins("\xff\xfe\x00\x00"), begins("\x00\x00\xfe\xff"):
		return UTF32
	case begins("\xff\xfe"), start[0] != 0 && start[1] == 0:
		return UTF16LE
	case begins("\xfe\xff"), start[0] == 0 && start[1] != 0:
		return UTF16BE
	}
	return nil
}
