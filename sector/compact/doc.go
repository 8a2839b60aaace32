// Package compact states sectorization as one MIP, to solve with HiGHS or to
// write to a file. These are the models against which J. Guillot's thesis
// measures branch-and-price.
//
// In each, x(i, j) says that the sector of centre j holds vertex i. There are
// at most K centres, every vertex is covered, a sector holds the parent of each
// member, and it stays within every capacity. They differ in the cost:
//
//   - median (2.2.2): the sum of d(i, j) x(i, j);
//   - radius (3.2.2, model P): a 0/1 variable for each step between two distances from a centre;
//   - radius, weak (3.2.2, model P0): a continuous r(j) ≥ d(i, j) x(i, j) for each centre;
//   - center (1.3.3): one continuous z ≥ d(i, j) x(i, j);
//   - diameter: the two models of radius, with each two members in the place of one.
//
// The planning rules are rows, or leave variables out.
package compact
