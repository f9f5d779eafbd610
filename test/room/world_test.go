package room

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	cellSize = 0.5
	// margin is the radius in the shipped file. The body is smaller.
	margin, bodyRadius = 0.18, 0.11
)

// pose is a position, and a heading of length 1.
type pose struct{ at, facing complex128 }

var origin = pose{0, 1}

func turn(angle float64) complex128 { return cmplx.Rect(1, angle) }

func (p pose) place(point complex128) complex128 { return p.at + p.facing*point }
func (p pose) then(q pose) pose                  { return pose{p.place(q.at), p.facing * q.facing} }
func (p pose) inverse() pose                     { return pose{-p.at / p.facing, 1 / p.facing} }

type cell [2]int

func cellAt(p complex128) cell {
	return cell{int(math.Round(real(p) / cellSize)), int(math.Round(imag(p) / cellSize))}
}

func (c cell) centre() complex128 { return complex(float64(c[0]), float64(c[1])) * cellSize }

func (c cell) after(move string) cell { return cellAt(c.centre() + moves[move]*cellSize) }

var moves = map[string]complex128{"N": 1i, "NE": 1 + 1i, "E": 1, "SE": 1 - 1i, "S": -1i, "SW": -1 - 1i, "W": -1, "NW": -1 + 1i}

type wall struct{ a, b complex128 }

type walls []wall

func box(centre complex128, halfWidth float64) walls {
	var sides walls
	for corner := complex(halfWidth, halfWidth); len(sides) < 4; corner *= 1i {
		sides = append(sides, wall{centre + corner, centre + corner*1i})
	}
	return sides
}

// emptyRoom has five cells a side.
func emptyRoom() walls { return box(0, 2.5*cellSize) }

// dividedRoom has an inner wall east of the origin, which leaves a passage of two cells in the north.
func dividedRoom() walls { return append(emptyRoom(), wall{0.25 - 1.25i, 0.25 + 0.25i}) }

func (ws walls) distance(p complex128) float64 {
	least := math.Inf(1)
	for _, w := range ws {
		share := min(max(real((p-w.a)/(w.b-w.a)), 0), 1)
		least = min(least, cmplx.Abs(p-w.a-complex(share, 0)*(w.b-w.a)))
	}
	return least
}

// ray returns how far the nearest wall is, straight ahead of a pose.
func (ws walls) ray(from pose) float64 {
	least, back := math.Inf(1), cmplx.Conj(from.facing)
	for _, w := range ws {
		a, b := (w.a-from.at)*back, (w.b-from.at)*back
		if imag(a)*imag(b) > 0 {
			continue
		}
		if x := real(a) + real(b-a)*imag(a)/imag(a-b); x > 0 {
			least = min(least, x)
		}
	}
	return least
}

// open tells whether a robot with its margin can make a move.
func (ws walls) open(from cell, move string) bool {
	for share := 0.0; share <= 1; share += 0.05 {
		if ws.distance(from.centre()+moves[move]*complex(share*cellSize, 0)) < margin {
			return false
		}
	}
	return true
}

// fewestMoves returns the length of the shortest path to each cell.
func (ws walls) fewestMoves(from cell) map[cell]int {
	lengths := map[cell]int{from: 0}
	for queue := []cell{from}; len(queue) > 0; queue = slices.Delete(queue, 0, 1) {
		for move := range moves {
			next := queue[0].after(move)
			if _, known := lengths[next]; !known && ws.open(queue[0], move) {
				lengths[next] = lengths[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return lengths
}
