//go:build browser

package dashboard_test

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

// The house's laws, but pick forgets that a cupboard must be open.
var flawedLaws = []string{
	"[at(?p), next_to(?p,?x)] + go(?x) -> [at(?x), not at(?p)]",
	"[at(?p), lies(?x,?p), hand_empty] + pick(?x) -> [holding(?x), not lies(?x,?p), not hand_empty]",
	"[at(?p), holding(?x), not closed(?p)] + place -> [lies(?x,?p), hand_empty, not holding(?x)]",
	"[at(?p), closed(?p)] + open -> [not closed(?p)]",
}

// told opens the page on a house whose agent has been told those laws, and has made no move.
func told(t *testing.T) (*watched, *tab) {
	t.Helper()
	w := watch(t, "house", "rate:=0", "params_file:="+write(t, "paused.yaml", "gridworld: {ros__parameters: {start_paused: true}}"))
	p := open(t, w.url)
	p.await(`visible(".robot") && text("#law-count").startsWith("0 laws")`)
	var answer msgs.TellResponse
	w.Call(protocol.Tell, &msgs.TellRequest{Laws: flawedLaws}, &answer)
	require.True(t, answer.Success, answer.Message)
	p.await(`all("#law-list .law").length === 4`)
	return w, p
}

func object(names ...string) (selector string) {
	for _, name := range names {
		selector += `[data-object="` + name + `"] `
	}
	return selector
}

// law is an expression for the element of an activity's law.
func law(activity string) string {
	return `all("#law-list .law").find((law) => law.querySelector("b").textContent === "` + activity + `")`
}

func TestPageDrawsAHouseAndAPlanInIt(t *testing.T) {
	w, p := told(t)
	p.await(`visible(%q) && text(%q) === "closed" && visible(%q)`, object("kitchen", "larder", "cup"), object("larder")+"em", object("hall")+".robot")
	p.await(`!visible("#map") && !visible("#log") && !visible("#neurons") && !visible("#outcomes") && all("#scene-links g path").length === 4`)

	p.press("#goal", "lies(book,table)")
	p.click("#preview")
	p.await(`text("#goal-note ol") === "go(study)go(desk)pick(book)go(study)go(hall)go(kitchen)go(table)place"`)
	p.await(`text(%q) === "⚑ book7go8place" && text(%q).endsWith("2go3pick(book)")`, object("table")+".contents", object("desk")+".contents")
	p.do(chromedp.EmulateViewport(1280, 680)) // a small laptop, where the preview must not cut the house off
	p.await(`innerWidth === 1280 && one("#scene").scrollHeight <= one("#scene").clientHeight`)
	p.click("#goal-note button:last-child")
	p.await(`!visible(".step")`)

	for s := get[state](w, "state"); !slices.Contains(s.Situation.Features, "holding(cup)"); {
		step := s.Situation.Step + 1
		require.Less(t, step, 100)
		w.post("step", "{}")
		s = w.await("the step", func(s state) bool { return s.Situation.Step == step })
	}
	p.await(`visible(%q) && visible("#plan li") && text("#last-move").includes("not ")`, ".robot "+object("cup"))
	p.do(chromedp.EmulateViewport(360, 740))
	p.await(`innerWidth === 360 && document.documentElement.scrollWidth <= 360 && %s > 10.9`, smallestText)
}

func TestPageShowsWhichObjectsALawsVariablesStandFor(t *testing.T) {
	w, p := told(t)
	const bindings = `[...%s.querySelectorAll(".binding")].map((binding) => binding.textContent).join("; ")`
	p.await(bindings+` === "?p = hall, ?x = kitchen; ?p = hall, ?x = study" && %s.textContent.endsWith("does not apply")`, law("go(?x)"), law("place"))
	p.click(`.prediction[value="go(study)"]`)
	p.await(bindings+` === "?p = hall, ?x = study"`, `one("#why")`)

	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Features: []string{"at(shelf)", "holding(cup)", "closed(larder)"}})
	p.await(bindings+` === "?p = shelf, ?x = cup"`, law("place"))
	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Features: []string{"at(larder)", "holding(cup)", "closed(larder)"}})
	p.await(bindings+` === "" && `+bindings+` === "?p = larder"`, law("place"), law("open"))
	p.press("#search", "?p = larder")
	p.await(`text("#law-count") === "1 of 4 laws"`)
}

func TestPageSaysHowExperienceDepartsFromWhatWasTold(t *testing.T) {
	w, p := told(t)
	p.await(`!visible("#departures")`)
	w.post("pause", "false")
	p.await(`text("#departure-list").includes("pick also needs not closed(?p): it failed")`)
}

func TestPageDrawsARobotsObjectsFromItsAtomsAndKeepsThemAsText(t *testing.T) {
	w := alone(t)
	p := open(t, w.url)
	p.mayFailRequests = true // no memory answers
	w.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"stack(?,?)"}})
	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Step: 1, Features: []string{
		"on(<img src=x>,b)", "on(b,c)", "<u>clear</u>(<img src=x>)", "is_<em>(c)", "between(b,c,__proto__)", "<script>busy</script>",
		"near(p,q)", "near(q,p)", "under(m,n)", "under(n,o)", "under(o,m)",
	}})
	p.await(`text(%q) === "<u>clear</u>" && text(%q).includes("<em>")`, object("c", "b", "<img src=x>")+"em", object("c"))
	p.await(`text(%q).includes("between(b,c,__proto__)") && text("#scene-key") === "<script>busy</script>line: near · inside: on, under"`, object("b"))
	p.await(`all(".object").length === 9 && all("#scene-links g path").length === 2 && !one("main :is(u, img, script)") && !visible("#pace")`)
}

func TestPageKeepsLawsWithVariablesAsText(t *testing.T) {
	w, p := told(t)
	var answer msgs.TellResponse
	w.Call(protocol.Tell, &msgs.TellRequest{Laws: []string{"[at(?p), not <u>shut</u>(?p)] + close -> [<script>x</script>(?p)]"}}, &answer)
	require.True(t, answer.Success, answer.Message)
	p.await(`%s?.textContent.includes("not <u>shut</u>(?p)then<script>x</script>(?p)now?p = hall")`, law("close"))
	p.press("#goal", "<script>x</script>(hall)")
	p.click("#preview")
	p.await(`text("#goal-note ol") === "close" && text(".wanted") === "⚑ <script>x</script>" && !one("main :is(u, script)")`)
}

func TestPageMarksToldLawsAndMendedOnes(t *testing.T) {
	w, p := told(t)
	const marks = `all("#law-list .law").map((law) => law.querySelector("b").textContent + " " + (law.querySelector("mark")?.textContent ?? "")).sort().join()`
	p.await(marks + ` === "go(?x) told,open told,pick(?x) told,place told"`)
	w.post("pause", "false")
	p.await(`%s.includes("go(?x) told,open told,pick(?x) mended,place told") && %s.textContent.includes("not closed(?p)")`, marks, law("pick(?x)"))
	p.press("#search", "mended")
	p.await(marks + ` === "pick(?x) mended"`)
}

func TestPageFollowsTheChoresToTheirEnd(t *testing.T) {
	w, p := told(t)
	p.await(`text("#world-note").includes("chore 1 of 3") && text("#world-note").endsWith("lies(cup,desk)")`)
	w.post("pause", "false")
	p.await(`visible("#ending") && text("#world-note").endsWith("every chore is done") && text("#story") === "of " + text("#step-count") + " · paused"`)
}

func TestPageKeepsAHouseStillWhileTheRobotMoves(t *testing.T) {
	w := alone(t)
	p := open(t, w.url)
	p.mayFailRequests = true // no memory answers
	const long = "the_room_whose_name_is_far_longer_than_it_is_wide"
	house := []string{"is_room(attic)", "is_room(cellar)"}
	for _, pair := range [][2]string{{"attic", "bed"}, {"attic", "chest"}, {"attic", "hall"}, {"hall", "cellar"}, {"hall", long}, {long, "cellar"}} {
		house = append(house, "door("+pair[0]+","+pair[1]+")", "door("+pair[1]+","+pair[0]+")")
	}
	w.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"go(?)"}})
	const order = `all(".object").map((object) => object.dataset.object).join()`
	var first string
	for i, place := range []string{"attic", "chest", "cellar"} {
		w.Publish(protocol.Situation, &msgs.Situation{
			Run: 1, Step: uint64(i), Features: append([]string{"at(" + place + ")"}, house...),
			Predictions: []msgs.Prediction{{MotorFeatures: []string{"leave(" + place + ")"}}, {MotorFeatures: []string{"wait"}}},
		})
		p.await(`visible(%q)`, object(place)+"> .contents > .robot")
		if i == 0 {
			first = p.read(order)
			p.do(chromedp.Focus(chromedp.CSS(`.prediction[value="wait"]`)))
		}
		require.Equal(t, first, p.read(order))
		require.Equal(t, "wait", p.read(`document.activeElement.value`))
	}
	p.do(chromedp.EmulateViewport(360, 740))
	p.await(`innerWidth === 360 && all(".object").every((object) => object.scrollWidth <= object.clientWidth)`)
}
