package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

const (
	// triesOfChances makes a percent one experience. A move with one outcome needs fewer.
	triesOfChances, triesIfSure = 100, 10
	// maxTries of one move is all that counts can add: greater ones are scaled down.
	maxTries = 1000
	// maxOutcomes bounds the rows that are held, and maxAllTries their repeats.
	maxOutcomes, maxAllTries = 200_000, 20_000_000
	// roundingSlack lets 0.33 three times add up to 1.
	roundingSlack = 0.025
)

// outcomes holds the rows of a table with a chance or a count for each, and then repeats them by that.
//
// A log may have a column of such a name too, such as the chance with which a policy chose. So unless
// the user named the column, it weighs only rows that list each move's outcomes. Others count once.
type outcomes struct {
	visit func(row) error
	// column is empty if the rows count once, and refusal then says why, if there was one.
	column, key              string
	refusal                  error
	named, areChances, isOwn bool

	rows  []outcome
	moves map[string]*move
}

type outcome struct {
	row
	// The first row of an outcome has the weight, and the number, of all that list it.
	weight float64
	listed int
	move   *move
}

// move is an action in a state.
type move struct {
	line int
	sum  float64
	// results are its outcomes, by where they lead, as places in the rows.
	results map[string]int
}

func newOutcomes(l *layout, visit func(row) error) outcomes {
	o := outcomes{visit: visit, named: l.given(weightRole), isOwn: l.isOwn, moves: map[string]*move{}}
	for _, place := range l.places[weightRole] {
		o.column, o.key, o.areChances = l.names[place], l.keys[place], slices.Contains(chanceNames, l.keys[place])
	}
	return o
}

func (o *outcomes) add(r row) error {
	if o.column == "" {
		return o.visit(r)
	}
	if err := o.hold(r); err != nil {
		if o.named {
			return fmt.Errorf("%.40s: %w", o.column, err)
		}
		return o.refuse(fmt.Errorf("on line %d, %w", r.line, err))
	}
	return nil
}

func (o *outcomes) hold(r row) error {
	id := label.Key(r.Before) + "\n\n" + r.Activity
	m := cmp.Or(o.moves[id], &move{line: r.line, results: map[string]int{}})
	weight, err := readWeight(r.weight, slices.Contains(countNames, o.key))
	result := strconv.FormatBool(r.Failed) + label.Key(r.After)
	first, isRepeat := m.results[result]
	if !isRepeat {
		first, m.results[result] = len(o.rows), len(o.rows)
	}
	o.moves[id], o.rows = m, append(o.rows, outcome{row: r, move: m})
	o.rows[first].weight += weight
	o.rows[first].listed++
	m.sum += weight
	o.areChances = o.areChances || o.named && weight != math.Trunc(weight)
	switch {
	case len(o.rows) > maxOutcomes:
		return fmt.Errorf("there are more than %d rows, which is the limit for a table with weights", maxOutcomes)
	case err != nil || o.named:
		return err
	case o.areChances && m.sum > 1+roundingSlack:
		return errors.New("the chances of a move add up to more than 1")
	case !o.areChances && weight != math.Trunc(weight):
		return fmt.Errorf("%s is no whole number", r.weight)
	case !o.areChances && isRepeat:
		return errors.New("an outcome is listed again")
	}
	return nil
}

var (
	// thousands matches 1,200 and 1.200, which only the column's name tells from a fraction.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:[,.'\pZ]\d{3})+$`)
	nonDigit  = regexp.MustCompile(`\D`)
)

// readWeight takes 3, 0.25, 0,25, 25% and 1/4.
func readWeight(text string, isCount bool) (float64, error) {
	if thousands.MatchString(text) {
		if isCount {
			text = nonDigit.ReplaceAllString(text, "")
		} else if strings.Contains(text, ",") {
			return 0, fmt.Errorf("the comma in %s may part thousands or decimals; write 1200 or 1.2", text)
		}
	}
	above, below, isFraction := strings.Cut(strings.Replace(text, "%", "/100", 1), "/")
	weight := number(above)
	if isFraction {
		weight /= number(below)
	}
	if weight >= 0 && weight <= math.MaxInt64 {
		return weight, nil
	}
	return 0, fmt.Errorf("%.40q is not a chance or a count, such as 0.25 or 1000", text)
}

// number is NaN for text that is none.
func number(text string) float64 {
	n, err := strconv.ParseFloat(strings.Replace(trim(text), ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return n
}

// refuse lets each row count once.
func (o *outcomes) refuse(why error) error {
	o.refusal = fmt.Errorf("the column %.40q is not used, so each row counts once: %w. To weigh the rows by it, give --column weight=%.40[1]s", o.column, why)
	rows := o.rows
	o.column, o.rows, o.moves = "", nil, nil
	for _, r := range rows {
		if err := o.visit(r.row); err != nil {
			return err
		}
	}
	return nil
}

// doubt says why a column that the user did not name is no weight, if that shows only in the whole table.
func (o *outcomes) doubt() error {
	countsUp := !o.areChances && len(o.rows) > 2
	for i, r := range o.rows {
		if o.areChances && r.move.sum < 1-roundingSlack {
			return fmt.Errorf("the chances of the move on line %d add up to %.3g", r.move.line, r.move.sum)
		}
		countsUp = countsUp && r.weight == o.rows[0].weight+float64(i)
	}
	if o.isOwn && len(o.moves) == len(o.rows) { // earlier releases learned it rightly without weights
		return errors.New("each move has one outcome")
	}
	if countsUp {
		return errors.New("it seems to number the rows")
	}
	return nil
}

// finish passes on the rows that were held.
func (o *outcomes) finish() error {
	if o.column == "" {
		return nil
	}
	if doubt := o.doubt(); doubt != nil && !o.named {
		return o.refuse(doubt)
	}
	order := o.order()
	if len(order) == 0 {
		return fmt.Errorf("%.40s: it is 0 in every row", o.column)
	}
	for _, next := range order {
		r := &o.rows[next.row]
		r.weighted, r.rows, r.listed = true, r.listed, 0
		if err := o.visit(r.row); err != nil {
			return err
		}
	}
	return nil
}

// try is one repeat of a row.
type try struct {
	time      float32
	rank, row int32
}

// order spreads each row's repeats evenly, with a move's likeliest outcome always one ahead, so that in any
// stretch the memory's best guess comes true by its chance. Runs would pass for changes in the world. And in a
// shuffle the outcome that leads has the fewest repeats left, which would teach the memory to doubt its laws.
func (o *outcomes) order() (tries []try) {
	for _, m := range o.moves {
		rows := slices.SortedFunc(maps.Values(m.results), func(a, b int) int { return cmp.Or(o.repeats(b)-o.repeats(a), a-b) })
		_, phase := math.Modf(float64(rows[0]) * math.Phi) // or all rare outcomes would come at once
		for rank, i := range rows {
			n := o.repeats(i)
			if rank == 0 && n > 0 {
				tries = append(tries, try{-1, 0, int32(i)})
				// In a tie it gets one more, unless that would falsify a small count.
				if isTie := len(rows) > 1 && o.repeats(rows[1]) == n; !isTie || !o.areChances && m.sum < triesOfChances {
					n--
				}
			}
			for k := range n {
				tries = append(tries, try{float32((float64(k) + phase) / float64(n)), int32(rank), int32(i)})
			}
		}
	}
	slices.SortFunc(tries, func(a, b try) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.rank, b.rank), cmp.Compare(a.row, b.row))
	})
	return tries
}

// repeats is at least 1 for what can happen.
func (o *outcomes) repeats(i int) int {
	r := &o.rows[i]
	tries := min(r.move.sum, maxTries, maxAllTries/float64(len(o.moves)))
	switch {
	case r.weight == 0:
		return 0
	case o.areChances && len(r.move.results) == 1:
		tries = triesIfSure
	case o.areChances:
		tries = triesOfChances
	}
	return max(1, int(math.Round(tries*r.weight/r.move.sum)))
}
