package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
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
	column, key       string
	refusal           error
	named, areChances bool

	rows  []outcome
	moves map[string]*move
}

type outcome struct {
	row
	weight float64
	move   *move
}

// move is an action in a state.
type move struct {
	line    int
	sum     float64
	results map[string]bool
}

func newOutcomes(l *layout, visit func(row) error) outcomes {
	o := outcomes{visit: visit, named: l.Shape.names(weightRole), moves: map[string]*move{}}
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
	m := cmp.Or(o.moves[id], &move{line: r.line, results: map[string]bool{}})
	weight, err := readWeight(r.weight, slices.Contains(countNames, o.key))
	o.moves[id], o.rows = m, append(o.rows, outcome{r, weight, m})
	result := strconv.FormatBool(r.Failed) + label.Key(r.After)
	isRepeat := m.results[result]
	m.results[result], m.sum = true, m.sum+weight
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
	if why != nil {
		o.refusal = fmt.Errorf("the column %.40q is not used, so each row counts once: %w. To weigh the rows by it, give --column weight=%.40[1]s", o.column, why)
	}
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
	if countsUp {
		return errors.New("it seems to number the rows")
	}
	return nil
}

// finish shuffles the repeats, since a run of one outcome after another would be a change in the world.
func (o *outcomes) finish() error {
	if o.column == "" {
		return nil
	}
	if doubt := o.doubt(); doubt != nil && !o.named {
		return o.refuse(doubt)
	}
	var order []int32
	for i, r := range o.rows {
		order = append(order, slices.Repeat([]int32{int32(i)}, o.repeats(r))...)
	}
	if len(order) == 0 {
		return fmt.Errorf("%.40s: it is 0 in every row", o.column)
	}
	random := rand.New(rand.NewPCG(1, 1)) // the same table gives the same memory
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	for _, i := range order {
		r := &o.rows[i].row
		r.weighted = true
		if err := o.visit(*r); err != nil {
			return err
		}
		r.repeat = true
	}
	return nil
}

// repeats is at least 1 for what can happen.
func (o *outcomes) repeats(r outcome) int {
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
