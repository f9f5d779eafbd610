package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	primes    = strings.NewReplacer("'", " next ", "′", " next ", "’", " next ", "t+1", " next ", "nextstate", "next state")
)

// key is a column's name in lower case, with _ between its words: nextState, Next State and state' have the same words.
func key(name string) string {
	name = primes.Replace(strings.ToLower(camelCase.ReplaceAllString(norm.NFC.String(name), "$1 $2")))
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }), "_")
}

// tense says which side of a move a column is about.
type tense int

const (
	earlier tense = iota
	plain
	later
)

var tenseWords = map[string]tense{
	"before": earlier, "prev": earlier, "previous": earlier, "old": earlier, "current": earlier, "from": earlier, "t": earlier,
	"after": later, "next": later, "new": later, "prime": later, "to": later, "t1": later, "tp1": later,
}

// wholeState is the stem of each of the wholeStateNames. Such a column has all of a situation.
const wholeState = "state"

var wholeStateNames = []string{"", "state", "states", "obs", "observation", "observations", "situation", "s"}

// stemOf takes the word of tense out of a key: door_before and next_door have the stem door.
func stemOf(key string) (stem string, when tense) {
	words, when := strings.Split(key, "_"), plain
	for i, word := range slices.Backward(words) {
		if found, ok := tenseWords[word]; ok && (word[0] != 't' || word == "to" || i > 0) { // t alone is the time
			words, when = slices.Delete(words, i, i+1), found
			break
		}
	}
	stem = strings.Join(words, "_")
	if key != "" && slices.Contains(wholeStateNames, stem) {
		stem = wholeState
	}
	return stem, when
}

// bookkeeping matches the stems of columns that are about the log, and not about the world.
var bookkeeping = regexp.MustCompile(`^(|index|level_0|unnamed_\d+|id|seed|date|datetime|time|time_?stamp|stamp|t|step|time_?step|` +
	`(note|comment|remark)s?|discount|is_first|r_s_a_s|returns?|infos?(_.*)?|(.*_)?rewards?(_.*)?)$`)

// The names under which a column may weigh its rows. Its values decide whether it does.
var (
	chanceNames = strings.Fields("probability probabilities prob proba chance p transition_probability transition_prob p_s_next_s_a")
	countNames  = strings.Fields("count counts frequency freq occurrences times n")
	// vagueWeightNames as often mean something else. The last is what pandas calls the sizes of groups.
	vagueWeightNames = strings.Fields("weight weights size percent percentage likelihood 0")
)
