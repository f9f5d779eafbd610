package charset_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/charset"
)

func TestEachEncodingIsFoundAndDecoded(t *testing.T) {
	for _, data := range []string{
		"\xef\xbb\xbfa\xc3\xa9",
		"\xff\xfea\x00\xe9\x00", "a\x00\xe9\x00",
		"\xfe\xff\x00a\x00\xe9", "\x00a\x00\xe9",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00", "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\xe9",
	} {
		found := charset.Detect([]byte(data[:4]))
		require.NotNil(t, found, "%q", data)
		text, err := found.NewDecoder().String(data)
		require.NoError(t, err)
		require.Equal(t, "aé", text, "%q", data)
	}
}

func TestOtherTextsHaveNoEncoding(t *testing.T) {
	for _, data := range []string{"", "\x00", "a", "plain", "\xe9t\xe9", "\x00\x00\x00\x00"} {
		require.Nil(t, charset.Detect([]byte(data)), "%q", data)
	}
}
