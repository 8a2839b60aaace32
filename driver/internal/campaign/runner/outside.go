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

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/suggest"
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

// solveOutside exports the model and has the setting's command solve it. The result is nil if it gave none.
func (a *attempt) solveOutside(ctx context.Context) (*result.File, error) {
	problem, err := a.Problem(ctx, a.instance, a.setting.Flags)
	if err != nil {
		return nil, err
	}
	var model bytes.Buffer
	if err := problem.Export(&model, a.setting.Model); err != nil {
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
	verified, err := said.verified(problem, a.Library)
	if err != nil {
		a.reject(err)
	}
	verified.Seconds = a.record.Seconds
	return verified, nil
}

func (a *attempt) command(model string) []string {
	fill := strings.NewReplacer(
		"{model}", model,
		"{answer}", a.path(answerFile),
		"{seconds}", strconv.FormatFloat(a.Plan.Limits.Seconds, 'f', -1, 64),
		"{megabytes}", strconv.FormatInt(a.Plan.Limits.Memory>>20, 10),
		"{threads}", strconv.Itoa(a.setting.Threads),
		"{seed}", strconv.FormatUint(a.seed, 10),
	)
	var words []string
	for _, word := range a.setting.Command {
		words = append(words, fill.Replace(word))
	}
	return words
}

func readAnswer(path string) (*answer, error) {
	var said answer
	err := campaign.ReadJSON(path, answerFormat, &said)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("it wrote no answer")
	}
	if err != nil {
		return nil, errors.New(strings.Replace(err.Error(), path, "its answer", 1))
	}
	statuses := []string{string(framework.Optimal), string(framework.Feasible), string(framework.Infeasible), string(framework.Unknown)}
	if !slices.Contains(statuses, string(said.Status)) {
		return nil, fmt.Errorf("its answer: %w", suggest.Unknown("status", string(said.Status), statuses))
	}
	return &said, nil
}

// verified checks an answer, and gives it the exact value of its solution. With an error, the result holds only the status claimed.
func (said *answer) verified(problem campaign.Problem, library *config.Library) (*result.File, error) {
	claimed, _ := problem.Import(nil)
	claimed.Status = string(said.Status)
	claimed.Stats.Nodes = said.Nodes
	if said.Status == framework.Infeasible || said.Status == framework.Unknown {
		if len(said.Solution) > 0 {
			return claimed, fmt.Errorf("the status is %s, but there is a solution", said.Status)
		}
		claimed.Bound = said.Bound
		return claimed, nil
	}
	values := map[string]float64{}
	maps.Copy(values, said.Solution)
	found, err := problem.Import(values)
	if err != nil {
		return claimed, err
	}
	found.Status = claimed.Status
	found.Stats = claimed.Stats
	if err := said.adoptBound(found, library); err != nil {
		return claimed, err
	}
	return found, nil
}

// adoptBound gives a result with a verified solution the bound of the answer, unless that solution refutes the answer's figures.
func (said *answer) adoptBound(found *result.File, library *config.Library) error {
	// The sign states every figure as a minimisation.
	sign := 1.0
	has := "the " + library.Words.Solution + " costs"
	hasOnly := has + " only"
	if found.Maximizes() {
		sign = -1
		has = "the " + library.Words.Solution + " is worth"
		hasOnly = has
	}
	value := *found.Value
	cost := sign * value
	slack := campaign.OutsideSlack(value)
	bound := said.Bound
	if bound == nil && said.Status == framework.Optimal {
		bound = said.Value
	}
	switch {
	// Short of the optimum, a compact model may pay for more than its solution uses.
	case said.Value != nil && sign*(*said.Value) < cost-slack:
		return fmt.Errorf("value is %v, but %s %v", *said.Value, has, value)
	case bound != nil && sign*(*bound) > cost+slack:
		return fmt.Errorf("bound is %v, but %s %v", *bound, hasOnly, value)
	case said.Status == framework.Optimal && (bound == nil || sign*(*bound) >= cost-slack):
		found.Bound = found.Value
		found.Gap = result.Figure(0)
	case bound != nil: // A solver's own default gap makes no proof.
		lower := min(sign*(*bound), cost)
		if library.NonNegative && sign > 0 {
			lower = max(lower, 0)
		}
		found.Status = string(framework.Feasible)
		found.Bound = result.Figure(sign * lower)
		found.Gap = result.Figure(0)
		if lower < cost {
			found.Gap = result.Figure((cost - lower) / math.Abs(cost))
		}
	}
	return nil
}
