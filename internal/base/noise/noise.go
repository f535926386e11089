// Package noise gives random numbers that need no state, so that any core can draw that of any position.
package noise

// At is a number from 0 to 1 that a position and a seed fix.
func At(position int32, seed uint64) float32 {
	const mix = 0x9e3779b97f4a7c15
	return float32(int32(((uint64(position)+seed<<32+seed>>32*mix)*mix>>32*mix)>>54)) / 1024
}
