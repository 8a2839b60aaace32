// Package highs solves linear and mixed-integer programs with HiGHS.
//
// [New] returns an [lp.Solver], and [SolveMIP] solves a [MIP], which [ReadMIP]
// can take from a file.
//
// # Finding the library
//
// HiGHS is loaded on first use, so a program builds without it and without
// cgo. It comes from the first of:
//
//  1. the environment variable BP_HIGHS: the library file, or the folder that
//     HiGHS is installed in. If it is set, nothing else is tried;
//  2. the system's library path;
//  3. the Python package highsbox, as python3 or python finds it.
//
// HiGHS must be of version 1.7.1 or later.
// The tests run against HiGHS 1.15.1, which "pip install highsbox==1.15.1"
// provides. Loading needs Linux, macOS or Windows, on amd64 or arm64.
package highs
