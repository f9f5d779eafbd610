package evidence

// Params are the rule's constants. Their JSON names are part of the memory file's format.
type Params struct {
	Proof       int `json:"proof" default:"4" range:"1,64" help:"Bits of evidence that a law needs to cover moves with different effects; more generalises later and errs less"`
	Exceptions  int `json:"exceptions" default:"12" range:"0,50" help:"No longer used: a law's exceptions become conditions, or chances"`
	Surprise    int `json:"surprise" default:"7" range:"1,15" help:"Bits of surprise at which recent outcomes overrule older ones; fewer adapts sooner and is fooled more"`
	Synapses    int `json:"synapses" default:"32" range:"1,256" help:"No longer used: a law holds any number of features"`
	Experiences int `json:"experiences" default:"4500" range:"64,262144" help:"Experiences that are kept to learn from"`
}
