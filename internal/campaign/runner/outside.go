package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/campaign"
	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

const answerFormat = "bp-answer/1"

// answer is what an outside command says of the exported model.
type answer struct {
	Status framework.Status `json:"status"`
	Value  *float64         `json:"value"`
	Bound  *float64         `json:"bound"`
	Nodes  int              `json:"nodes"`
	// Solution holds the variables' values by name. Those that are zero may be left out.
	Solution map[string]float64 `json:"solution"`
}

// solverTolerance is how far, relatively, a MIP solver's figures may be from those of its rounded solution.
const solverTolerance = 1e-5

// solveOutside exports the model and has the setting's command solve it. The result is nil if it gave none.
func (a *attempt) solveOutside(ctx context.Context) (*format.Result, error) {
	in, err := a.Instance(a.instance)
	if err != nil {
		return nil, err
	}
	settings, err := slices.Concat(a.instance.Flags, a.setting.Flags).Resolve(a.Library)
	if err != nil {
		return nil, err
	}
	var model bytes.Buffer
	if err := compact.Write(&model, compact.Format(a.setting.Model), in, settings.Objective, settings.Method == config.CompactWeak); err != nil {
		a.fail(campaign.Crashed, "cannot export the model: "+err.Error())
		return nil, nil //nolint:nilerr // It is in the record.
	}
	modelPath := a.path("model." + a.setting.Model)
	_ = os.Remove(a.path(answerFile)) // that of an interrupted attempt, if any
	if err := os.WriteFile(modelPath, model.Bytes(), 0o666); err != nil {
		return nil, err
	}

	end, err := a.execute(ctx, a.command(modelPath), a.Plan.Limits, logFile)
	if _, unstarted := errors.AsType[*startError](err); unstarted {
		a.fail(campaign.Crashed, err.Error())
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	// A solver may answer a signal with what it has so far.
	if interrupted(ctx, end) {
		return nil, ErrInterrupted
	}
	if !end.state.Success() {
		a.fail(campaign.Crashed, a.explain(end, true))
	}
	said, err := readAnswer(a.path(answerFile))
	if err != nil {
		a.fail(campaign.Crashed, err.Error())
		return nil, nil
	}
	result, err := said.result(in, settings.Objective)
	if err != nil {
		a.record.Failure, a.record.Message = campaign.Wrong, err.Error()
	}
	result.Seconds = a.record.Seconds
	return result, nil
}

func (a *attempt) command(model string) []string {
	fill := strings.NewReplacer(
		"{model}", model, "{answer}", a.path(answerFile),
		"{seconds}", strconv.FormatFloat(a.Plan.Limits.Seconds, 'f', -1, 64), "{megabytes}", strconv.FormatInt(a.Plan.Limits.Memory>>20, 10),
		"{threads}", strconv.Itoa(a.setting.Threads), "{seed}", strconv.FormatUint(a.seed, 10),
	)
	var words []string
	for _, word := range a.setting.Command {
		words = append(words, fill.Replace(word))
	}
	return words
}

func readAnswer(path string) (*answer, error) {
	var said answer
	if err := campaign.ReadJSON(path, answerFormat, &said); errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("it wrote no answer")
	} else if err != nil {
		return nil, errors.New(strings.Replace(err.Error(), path, "its answer", 1))
	}
	statuses := []string{string(framework.Optimal), string(framework.Feasible), string(framework.Infeasible), string(framework.Unknown)}
	if !slices.Contains(statuses, string(said.Status)) {
		return nil, fmt.Errorf("its answer: %w", suggest.Unknown("status", string(said.Status), statuses))
	}
	return &said, nil
}

// result verifies an answer, and gives it the exact cost of its cover. With an error, it holds only the status claimed.
func (said *answer) result(in *sector.Instance, objective sector.Objective) (*format.Result, error) {
	result := &format.Result{Instance: in.Name, Objective: objective, Status: string(said.Status), Stats: format.Stats{Nodes: said.Nodes}}
	if said.Status == framework.Infeasible || said.Status == framework.Unknown {
		if len(said.Solution) > 0 {
			return result, fmt.Errorf("the status is %s, but there is a solution", said.Status)
		}
		result.Bound = said.Bound
		return result, nil
	}
	sectors, err := sectorsOf(said.Solution, in)
	if err != nil {
		return result, err
	}
	cover, err := sector.Verify(in, objective, sectors)
	if err != nil {
		return result, err
	}
	cost, slack := cover.Cost, solverTolerance*cover.Cost+1e-9
	bound := said.Bound
	if bound == nil && said.Status == framework.Optimal {
		bound = said.Value
	}
	switch {
	// Short of the optimum, a solution may pay for more radius than it uses.
	case said.Value != nil && *said.Value < cost-slack:
		return result, fmt.Errorf("value is %v, but the cover costs %v", *said.Value, cost)
	case bound != nil && *bound > cost+slack:
		return result, fmt.Errorf("bound is %v, but the cover costs only %v", *bound, cost)
	}
	result.SetCover(in, cover)
	switch {
	case said.Status == framework.Optimal && (bound == nil || *bound >= cost-slack):
		result.Bound, result.Gap = format.Figure(cost), format.Figure(0)
	case bound != nil: // a solver's own default gap makes no proof
		lower := math.Min(math.Max(*bound, 0), cost)
		result.Status, result.Bound, result.Gap = string(framework.Feasible), format.Figure(lower), format.Figure((cost-lower)/cost)
	}
	return result, nil
}

// sectorsOf reads the variables x_i_j, whose names docs/compact.md describes.
func sectorsOf(solution map[string]float64, in *sector.Instance) ([]sector.Sector, error) {
	byID := map[string]int{}
	for v, vertex := range in.Vertices {
		byID[vertex.ID] = v
	}
	vertex := func(label string) (int, bool) {
		if _, place, numbered := strings.Cut(label, "."); numbered {
			n, err := strconv.Atoi(place)
			return n - 1, err == nil && 1 <= n && n <= len(in.Vertices)
		}
		v, known := byID[label]
		return v, known
	}
	members := map[int][]int{}
	for _, name := range slices.Sorted(maps.Keys(solution)) {
		pair, assigns := strings.CutPrefix(name, "x_")
		if !assigns || solution[name] < 0.5 {
			continue
		}
		first, second, _ := strings.Cut(pair, "_")
		member, knownMember := vertex(first)
		center, knownCenter := vertex(second)
		if !knownMember || !knownCenter {
			return nil, fmt.Errorf("the model has no variable %.64q", name)
		}
		members[center] = append(members[center], member)
	}
	if len(members) == 0 {
		return nil, errors.New("it claims a cover, but its solution sets no variable x_i_j")
	}
	var sectors []sector.Sector
	for _, center := range slices.Sorted(maps.Keys(members)) {
		slices.Sort(members[center])
		sectors = append(sectors, sector.Sector{Center: center, Vertices: members[center]})
	}
	return sectors, nil
}
