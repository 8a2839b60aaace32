package main

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Master has a row for each job and a block for each agent. A column is the agent's jobs, in ascending order.
func (in *instance) Master() framework.Master {
	return framework.Master{
		Rows:     slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, in.jobs),
		Blocks:   slices.Repeat([]framework.Block{{Max: 1}}, len(in.capacities)),
		Integral: true, NonNegative: true,
	}
}

// Describe names the jobs as the block's variables, so the search branches on whether an agent has a job.
func (in *instance) Describe(agent int, jobs []int) (framework.Description, error) {
	cost, room := 0.0, in.capacities[agent]
	for _, job := range jobs {
		if job < 0 || job >= in.jobs || in.sizes[agent][job] > room {
			return framework.Description{}, fmt.Errorf("the agent cannot take the jobs %v", jobs)
		}
		cost += float64(in.costs[agent][job])
		room -= in.sizes[agent][job]
	}
	return framework.Description{Cost: cost, Rows: lp.Vector{Index: jobs}, Variables: lp.Vector{Index: jobs}}, nil
}

// Problem turns duals into profits, and branching decisions into forced and forbidden jobs.
func (in *instance) Problem(request *framework.Request, p *knapsack.Problem) {
	agent := request.Block
	p.Capacity = in.capacities[agent]
	p.Cutoff = request.Cutoff
	p.Items = p.Items[:0]
	for job, cost := range in.costs[agent] {
		profit := request.Duals[job] - request.CostWeight*float64(cost)
		p.Items = append(p.Items, knapsack.Item{Size: in.sizes[agent][job], Profit: profit})
	}
	for _, limit := range request.Limits {
		if limit.Lower > 0 {
			p.Items[limit.Variable].Forced = true
		}
		if limit.Upper < 1 {
			p.Items[limit.Variable].Forbidden = true
		}
	}
}
