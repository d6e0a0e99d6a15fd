package results

import "encoding/binary"

// Floats that lie side by side hardly compress. Their bytes do, once the first byte of every record
// comes first, then every second byte, and so on, and each is taken as its difference from the frame before.

// toPlanes returns data, which holds records of a width, in that order. Before may be nil.
func toPlanes(data, before []byte, width int) []byte {
	planes, records := make([]byte, len(data)), len(data)/width
	if len(before) != len(data) {
		before = make([]byte, len(data))
	}
	const word = 8 // most of a frame is as it was, and is passed over a word at a time
	for i := range records {
		now, was := data[i*width:(i+1)*width], before[i*width:(i+1)*width]
		for k := 0; k < width; {
			if k+word <= width && binary.LittleEndian.Uint64(now[k:]) == binary.LittleEndian.Uint64(was[k:]) {
				k += word
				continue
			}
			for end := min(k+word, width); k < end; k++ {
				planes[k*records+i] = now[k] ^ was[k]
			}
		}
	}
	return planes
}

// fromPlanes undoes toPlanes.
func fromPlanes(planes, before []byte, width int) []byte {
	data, records := make([]byte, len(planes)), len(planes)/width
	related := len(before) == len(planes)
	for i := range records {
		for k := range width {
			b := planes[k*records+i]
			if related {
				b ^= before[i*width+k]
			}
			data[i*width+k] = b
		}
	}
	return data
}

// reordered returns the frame with toPlanes or fromPlanes applied to its numbers.
func (s *storedFrame) reordered(before *storedFrame, reorder func(data, before []byte, width int) []byte) *storedFrame {
	out := *s
	out.Nodes, out.Points, out.Named = reorder(s.Nodes, before.Nodes, nodeBytes), reorder(s.Points, before.Points, pointBytes), nil
	for i, array := range s.Named {
		var earlier []byte
		if i < len(before.Named) {
			earlier = before.Named[i].Values
		}
		out.Named = append(out.Named, storedArray{array.Key, reorder(array.Values, earlier, numberBytes)})
	}
	return &out
}
