// A fleet of drones that fetch and deliver parcels, keep clear of each other and recharge: structs inside structs,
// changed in place by small procedures.
package main

import (
	"fmt"
	"math"
)

const fleet, ticks, columns = 4000, 700, 100
const cellSize, extent, topSpeed, dt = 4.0, columns * 4.0, 3.0, 0.25

type Task int

const (
	Idle Task = iota
	Fetching
	Carrying
	Returning
	Charging
)

type Vec struct{ x, y float64 }
type Body struct{ position, velocity Vec }
type Battery struct {
	charge float64
	cycles int
}
type Parcel struct {
	from, to Vec
	weight   float64
	age      int
}
type Record struct {
	delivered, waited int
	distance          float64
}
type Drone struct {
	body      Body
	home      Vec
	battery   Battery
	task      Task
	ticksLeft int
	parcel    *Parcel
	record    Record
}
type World struct {
	drones     []Drone
	cells      [][]int
	wind       Vec
	nearMisses int
}

var seed = 9

func random() float64 {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return float64(seed>>8) / 8388608.0
}

func (a Vec) plus(b Vec) Vec      { return Vec{a.x + b.x, a.y + b.y} }
func (a Vec) minus(b Vec) Vec     { return Vec{a.x - b.x, a.y - b.y} }
func (a Vec) times(k float64) Vec { return Vec{a.x * k, a.y * k} }
func (a Vec) square() float64     { return a.x*a.x + a.y*a.y }
func (a Vec) length() float64     { return math.Sqrt(a.square()) }
func (a *Vec) add(b Vec)          { *a = a.plus(b) }

func (a *Vec) limit(most float64) {
	if length := a.length(); length > most {
		*a = a.times(most / length)
	}
}

func somewhereNear(centre Vec, reach float64) Vec {
	return Vec{centre.x + (random()-0.5)*reach, centre.y + (random()-0.5)*reach}
}

func column(coordinate float64) int {
	n := int(coordinate / cellSize)
	if n < 1 {
		return 1
	}
	if n > columns-2 {
		return columns - 2
	}
	return n
}

func (world *World) fill() {
	for i, cell := range world.cells {
		world.cells[i] = cell[:0]
	}
	for i := range world.drones {
		position := world.drones[i].body.position
		cell := &world.cells[column(position.y)*columns+column(position.x)]
		*cell = append(*cell, i)
	}
}

func (world *World) avoidance(me int) (force Vec) {
	here := world.drones[me].body.position
	centre := column(here.y)*columns + column(here.x)
	for row := -1; row < 2; row++ {
		for _, cell := range world.cells[centre+row*columns-1 : centre+row*columns+2] {
			for _, other := range cell {
				away := here.minus(world.drones[other].body.position)
				if other == me || away.square() > 9.0 {
					continue
				}
				force.add(away.times(0.5 / (away.square() + 0.1)))
				if away.square() < 0.25 {
					world.nearMisses++
				}
			}
		}
	}
	return
}

func (battery *Battery) drain(amount float64) {
	if battery.charge -= amount; battery.charge < 0 {
		battery.charge = 0
	}
}

// Flies for one tick, and tells whether the drone has arrived.
func (world *World) fly(me int, target Vec, load float64) bool {
	drone := &world.drones[me]
	body := &drone.body
	wanted := target.minus(body.position)
	wanted.limit(topSpeed)
	thrust := wanted.minus(body.velocity).plus(world.avoidance(me))
	thrust.limit(2.0)
	body.velocity.add(thrust.times(dt / (1.0 + load)))
	step := body.velocity.plus(world.wind).times(dt)
	body.position.add(step)
	drone.record.distance += step.length()
	drone.battery.drain(0.1 + thrust.length()*0.1)
	return target.minus(body.position).square() < 2.0
}

func (drone *Drone) deliver() {
	drone.record.delivered++
	drone.record.waited += drone.parcel.age
	drone.parcel, drone.task = nil, Idle
	if drone.battery.charge < 50.0 {
		drone.task = Returning
	}
}

func (world *World) act(me int) {
	drone := &world.drones[me]
	if drone.parcel != nil {
		drone.parcel.age++
	}
	switch drone.task {
	case Returning:
		if world.fly(me, drone.home, 0) {
			drone.task, drone.ticksLeft = Charging, 20
		}
	case Charging:
		if drone.ticksLeft--; drone.ticksLeft < 0 {
			drone.battery, drone.task = Battery{100, drone.battery.cycles + 1}, Idle
		}
	case Idle:
		drone.parcel = &Parcel{somewhereNear(drone.home, 40), somewhereNear(drone.home, 60), random(), 0}
		drone.task = Fetching
	case Fetching:
		if world.fly(me, drone.parcel.from, 0) {
			drone.task = Carrying
		}
	case Carrying:
		if world.fly(me, drone.parcel.to, drone.parcel.weight) {
			drone.deliver()
		}
	}
}

func main() {
	world := World{drones: make([]Drone, fleet), cells: make([][]int, columns*columns)}
	for i := range world.drones {
		drone := &world.drones[i]
		drone.home = somewhereNear(Vec{extent / 2, extent / 2}, extent-80)
		drone.body.position = somewhereNear(drone.home, 2)
		drone.battery.charge = 60 + random()*40
	}
	for tick := 0; tick < ticks; tick++ {
		world.wind = somewhereNear(world.wind.times(0.9), 0.2)
		world.fill()
		for me := range world.drones {
			world.act(me)
		}
	}
	total, cycles := Record{}, 0
	for _, drone := range world.drones {
		total.delivered += drone.record.delivered
		total.waited += drone.record.waited
		total.distance += drone.record.distance
		cycles += drone.battery.cycles
	}
	fmt.Printf("%d %d %.3f %d %d\n", total.delivered, total.waited, total.distance, cycles, world.nearMisses)
}
