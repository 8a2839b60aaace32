package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// instance is the data of one problem.
type instance struct {
	trucks []truck
	orders []order
	// maxTrucks limits the trucks that a plan uses, unless it is 0.
	maxTrucks int
}

type truck struct {
	name     string
	capacity int
	// fixedCost is paid if the truck is used.
	fixedCost int
}

type order struct {
	name   string
	weight int
	// costs holds what the order costs on each truck.
	costs []int
}

// maxNumber keeps every sum exact.
const maxNumber = 1_000_000_000

// parse reads a line for each truck, and then one for each order. A "#" starts a comment. See example.txt.
func parse(text string) (*instance, error) {
	in := &instance{}
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		var err error
		switch strings.ToLower(words[0]) {
		case "truck":
			err = in.addTruck(words[1:])
		case "order":
			err = in.addOrder(words[1:])
		default:
			err = fmt.Errorf(`it starts with %.20q, not with "truck" or "order"`, words[0])
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if len(in.orders) == 0 {
		return nil, errors.New("it has no order")
	}
	return in, nil
}

func (in *instance) addTruck(words []string) error {
	if len(in.orders) > 0 {
		return errors.New("the trucks must stand before the orders")
	}
	if len(words) != 3 {
		return errors.New("a truck needs a name, a capacity and a fixed cost")
	}
	capacity, err := number(words[1], 0)
	if err != nil {
		return err
	}
	fixedCost, err := number(words[2], -maxNumber)
	if err != nil {
		return err
	}
	in.trucks = append(in.trucks, truck{name: words[0], capacity: capacity, fixedCost: fixedCost})
	return nil
}

func (in *instance) addOrder(words []string) error {
	if len(in.trucks) == 0 {
		return errors.New("the trucks must stand before the orders")
	}
	if len(words) != 2+len(in.trucks) {
		return fmt.Errorf("an order needs a name, a weight and a cost for each of the %d trucks", len(in.trucks))
	}
	weight, err := number(words[1], 0)
	if err != nil {
		return err
	}
	added := order{name: words[0], weight: weight}
	for _, word := range words[2:] {
		cost, err := number(word, -maxNumber)
		if err != nil {
			return err
		}
		added.costs = append(added.costs, cost)
	}
	in.orders = append(in.orders, added)
	return nil
}

func number(word string, least int) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > maxNumber {
		return 0, fmt.Errorf("%.20q is not a whole number from %d to %d", word, least, maxNumber)
	}
	return n, nil
}
