package results

import (
	"encoding/binary"
	"hash/adler32"
	"math/bits"
)

// The digits of a field are as good as random. What compresses in a VTU array is the numbers that
// repeat: the components out of the plane, and the values where nothing has happened. The encoder here
// looks for those alone, as one block with the fixed Huffman codes of DEFLATE (RFC 1951, 3.2.6).
// That is several times as fast as compress/flate, whose output is about a tenth smaller.

const (
	wordBytes    = 4
	longestMatch = 256 // bytes; the most whole words that one length code covers
	endOfBlock   = 256
)

// A code is some bits of a DEFLATE stream, the first of them lowest.
type code struct{ bits, length uint32 }

func (c code) then(next code) code { return code{c.bits | next.bits<<c.length, c.length + next.length} }

// huffmanCode reverses a code, since those alone are packed from their highest bit.
func huffmanCode(value, length int) code {
	return code{bits.Reverse32(uint32(value)) >> (32 - length), uint32(length)}
}

// fixedCode returns the code of a literal byte, of the end of the block, or of a length symbol.
func fixedCode(symbol int) code {
	switch {
	case symbol < 144:
		return huffmanCode(0x30+symbol, 8)
	case symbol < 256:
		return huffmanCode(0x190+symbol-144, 9)
	case symbol < 280:
		return huffmanCode(symbol-256, 7)
	}
	return huffmanCode(0xc0+symbol-280, 8)
}

// matchCode returns the code that repeats 3 to 257 bytes from a distance back (RFC 1951, 3.2.5).
func matchCode(length, distance int) code {
	split := func(n, kept int) (symbol int, extra code) {
		shift := max(bits.Len(uint(n))-1-kept, 0)
		return shift<<kept + n>>shift, code{uint32(n & (1<<shift - 1)), uint32(shift)}
	}
	lengthSymbol, lengthExtra := split(length-3, 2)
	distanceSymbol, distanceExtra := split(distance-1, 1)
	return fixedCode(endOfBlock + 1 + lengthSymbol).then(lengthExtra).then(huffmanCode(distanceSymbol, 5)).then(distanceExtra)
}

// repeatEncoder writes zlib streams of arrays whose tuples have one width.
type repeatEncoder struct {
	width    int // in bytes, a multiple of wordBytes
	literals [256]code
	matches  [longestMatch/wordBytes + 1]code // by the number of words
}

func newRepeatEncoder(width int) *repeatEncoder {
	e := &repeatEncoder{width: width}
	for b := range e.literals {
		e.literals[b] = fixedCode(b)
	}
	for words := 1; words < len(e.matches); words++ {
		e.matches[words] = matchCode(wordBytes*words, width)
	}
	return e
}

// bitStream holds the bits that do not yet fill a byte, and where that byte goes.
type bitStream struct {
	pending uint64
	count   uint32
	end     int
}

func (s bitStream) add(c code) bitStream {
	return bitStream{s.pending | uint64(c.bits)<<(s.count&63), s.count + c.length, s.end}
}

// flush needs eight bytes of room past the end.
func (s bitStream) flush(out []byte) bitStream {
	binary.LittleEndian.PutUint64(out[s.end:], s.pending)
	return bitStream{s.pending >> (s.count & 56), s.count & 7, s.end + int(s.count>>3)}
}

// largestStream bounds the zlib stream of so many bytes, with the room that flush needs.
func largestStream(size int) int { return size + size/8 + 32 }

// append appends the zlib stream of data. There must be room for largestStream.
func (e *repeatEncoder) append(out, data []byte) []byte {
	const lastFixedBlock = 0b011
	out = append(out, 0x78, 0x01) // DEFLATE with a window of 32 KB (RFC 1950)
	s := bitStream{lastFixedBlock, 3, len(out)}
	out = out[:cap(out)]
	repeats, whole := 0, len(data)-len(data)%wordBytes
	for i := 0; i < whole; i += wordBytes {
		word := binary.LittleEndian.Uint32(data[i:])
		if i >= e.width && word == binary.LittleEndian.Uint32(data[i-e.width:]) {
			repeats++
			if repeats == len(e.matches)-1 {
				s, repeats = s.add(e.matches[repeats]).flush(out), 0
			}
			continue
		}
		if repeats > 0 {
			s, repeats = s.add(e.matches[repeats]).flush(out), 0
		}
		s = s.add(e.literals[byte(word)]).add(e.literals[byte(word>>8)]).add(e.literals[byte(word>>16)]).add(e.literals[word>>24]).flush(out)
	}
	s = s.add(e.matches[repeats]).flush(out)
	for _, b := range data[whole:] {
		s = s.add(e.literals[b])
	}
	s = s.add(fixedCode(endOfBlock)).add(code{0, 7}).flush(out) // the zeros complete the last byte
	return binary.BigEndian.AppendUint32(out[:s.end], adler32.Checksum(data))
}
