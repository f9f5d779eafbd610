package evidence

import "slices"

// Learning that needs the whole store is cut into jobs, which run a few at a time within Learn.
// Work is counted, in units of about a nanosecond, and never timed, so that a trace is the same
// on every processor.
const (
	// stepLimit is the work after which the jobs of one step cut their searches short.
	stepLimit = 4_000_000
	// A step earns this much work, and more if it brings news or has to be cleaned. Jobs wait while nothing is left.
	stepWage  = 1_000
	newsWage  = 150_000
	noiseWage = 20_000
	// maxCredit is the most that can be saved up, and what a new memory starts with.
	maxCredit = 30_000_000
)

// job is a part of a survey of the store. They run in this order.
type job uint8

// The values are part of the memory file's format.
const (
	idle job = iota
	sifting
	grouping
	fittingNoise
	cleaning
	deriving
	refitting
	splitting
	jobCount
)

// schedule is part of the memory file's format.
type schedule struct {
	Credit int `json:"credit"`
	Next   job `json:"next"`
	// Round is that of the fit of the noise, and Activity the next to be refitted.
	Round    int `json:"round"`
	Activity int `json:"activity"`
	// Steps, News and Errors have come since the last survey began. An error is a wrong prediction.
	Steps  int `json:"steps"`
	News   int `json:"news"`
	Errors int `json:"errors"`
	// Uncleaned counts the oldest records that are still as earlier concepts cleaned them.
	Uncleaned int `json:"uncleaned"`
	// Unfit marks the activities whose laws are to be learned again.
	Unfit []bool `json:"unfit"`
	// Overdue marks those that do not wait for the next survey, as their laws are known to be wrong.
	Overdue []bool `json:"overdue"`
}

func (n *Network) spend(work int) { n.spent += work }

func (n *Network) exhausted() bool { return n.spent > stepLimit }

// earn notes a step, and starts a survey when the store has grown or changed by about a third.
func (n *Network) earn(news, wrong bool) {
	const leastInterval = 24
	s := &n.schedule
	s.Steps, s.Credit = min(s.Steps+1, maxCount), min(s.Credit+stepWage, maxCredit)
	if n.objects.noisy {
		s.Credit = min(s.Credit+noiseWage, maxCredit)
	}
	if news || wrong {
		s.News, s.Credit = min(s.News+1, maxCount), min(s.Credit+newsWage, maxCredit)
	}
	if wrong {
		s.Errors = min(s.Errors+1, maxCount)
	}
	if s.Next == idle && s.News > 0 && s.Steps+2*s.News >= max(leastInterval, len(n.store.records)/3) {
		s.Next, s.Steps, s.News = sifting, 0, 0
	}
}

// runJobs goes on with the survey, as far as this step can afford. It may
// run into debt, since else the refits that follow surprises would leave it nothing.
func (n *Network) runJobs() {
	s := &n.schedule
	if activity := slices.Index(s.Overdue, true); activity != none && s.Credit > n.spent && n.spent < stepLimit/8 && s.Uncleaned == 0 {
		n.refit(activity)
	}
	for s.Next != idle && s.Credit-n.spent > -maxCredit/4 && n.spent < stepLimit/8 {
		if n.run(s.Next) {
			s.Next = (s.Next + 1) % jobCount
		}
	}
}

// run does a job or a part of it, and tells whether it is done.
func (n *Network) run(j job) (done bool) {
	s := &n.schedule
	switch j {
	case sifting:
		if n.sift() {
			s.Uncleaned = len(n.store.records)
			n.mergeConcepts()
		}
	case fittingNoise:
		return n.runFit()
	case cleaning:
		for ; s.Uncleaned > 0 && !n.exhausted(); s.Uncleaned-- {
			n.clean(s.Uncleaned - 1)
			s.Unfit[n.store.records[s.Uncleaned-1].activity] = true
		}
		return s.Uncleaned == 0
	case grouping:
		n.findGroups()
	case deriving:
		n.rederive()
	case refitting:
		// Each has one turn, or new errors could keep the survey here for ever.
		if s.Unfit[s.Activity] {
			n.refit(s.Activity)
		}
		s.Activity = (s.Activity + 1) % len(s.Unfit)
		return s.Activity == 0
	case splitting:
		n.findVariants()
	case idle, jobCount:
	}
	return true
}

func (n *Network) runFit() (done bool) {
	s := &n.schedule
	// Sensors under which predictions are right are sound.
	if s.Round > 0 || n.uses(Cleaning) && (n.objects.noisy || s.Errors >= leastFaults) {
		s.Round++
		if !n.fitNoise(s.Round - 1) {
			return false
		}
		if n.adoptFit() {
			s.Uncleaned = len(n.store.records)
		}
		n.fit.forget()
		s.Round, s.Errors = 0, 0
	} else {
		n.sampleReadings()
	}
	n.keepSoundGroups()
	return true
}

// rederive finds the derivations. If other labels are derived now, the laws must follow at once.
func (n *Network) rederive() {
	if !n.findDerivations() {
		return
	}
	for activity := range n.schedule.Unfit {
		n.schedule.Unfit[activity], n.schedule.Overdue[activity] = true, true
		if n.spent < stepLimit/2 {
			n.refit(activity)
		}
	}
}
