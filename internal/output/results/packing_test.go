package results

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestZlibReadsWhatTheRepeatEncoderWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		width, repeating := wordBytes*[]int{1, 3, 6}[trial%3], []float64{0, 0.5, 0.97, 1}[trial%4]
		data := make([]byte, random.IntN(10*trial+1))
		for i := range data {
			data[i] = byte(random.Uint32()) | []byte{0, 0xc0}[trial%5/4] // the high bytes have the longest codes
		}
		for i := width; i+wordBytes <= len(data); i += wordBytes {
			if random.Float64() < repeating {
				copy(data[i:i+wordBytes], data[i-width:])
			}
		}
		stream := bytes.NewReader(newRepeatEncoder(width).append(make([]byte, 0, largestStream(len(data))), data))
		if repeating == 1 && stream.Len() > 50+len(data)/50 {
			t.Errorf("%d bytes that repeat take %d", len(data), stream.Len())
		}
		reader, err := zlib.NewReader(stream)
		must(t, err)
		got, err := io.ReadAll(reader)
		if err != nil || !bytes.Equal(got, data) || stream.Len() > 0 {
			t.Fatalf("trial %d: %d bytes came back as %d, with %d unread: %v", trial, len(data), len(got), stream.Len(), err)
		}
	}
}

func TestABlockOfDifferencesKeepsEveryBit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	read, now := make([]uint32, blockLength), make([]uint32, blockLength)
	for range 5000 {
		count, size, shift := 1+random.IntN(blockLength), random.IntN(33), random.IntN(32)*random.IntN(2)
		for i := range count {
			now[i] += uint32(int32(random.Uint32())>>size) << shift
		}
		block := appendDifferences(nil, now[:count], read[:count])
		if _, err := addDifferences(block[:len(block)-1], read[:count]); err == nil {
			t.Fatal("a short block was read")
		}
		rest, err := addDifferences(block, read[:count])
		if err != nil || len(rest) > 0 || !reflect.DeepEqual(read, now) {
			t.Fatalf("%x came back as %x, with %d bytes left: %v", now, read, len(rest), err)
		}
	}
}

func randomFrame(t *testing.T, seed byte) *Frame {
	t.Helper()
	f := &Frame{
		Row: int(seed), Active: make([]bool, 13), Displacement: make([][2]float32, 35), PorePressure: make([]float32, 35), Points: make([]Point, 39),
		Named: map[string][]float32{"a": make([]float32, 35), "b": make([]float32, 39*int(seed))},
	}
	noise := make([]byte, binary.Size(f.Points))
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(noise)
	for i := range noise {
		noise[i] = []byte{0, noise[i] &^ 0x20}[min(noise[i]%4, 1)] // no NaN, and some flags that are false
	}
	for _, numbers := range []any{f.Points, f.Displacement, f.PorePressure, f.Named["a"], f.Named["b"]} {
		_, err := binary.Decode(noise, binary.LittleEndian, numbers)
		must(t, err)
	}
	return f
}

func TestPackedFramesComeBackWhole(t *testing.T) {
	var packer framePacker
	var unpacker frameUnpacker
	for _, seed := range []byte{1, 2, 2, 3} {
		want := randomFrame(t, seed)
		got, err := unpacker.unpack(packer.pack(want))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("frame %d came back changed: %v", seed, err)
		}
	}
}

func TestOnlyInnerFramesAreRoundedAndByLittle(t *testing.T) {
	s := &Scenario{Frames: []*Frame{randomFrame(t, 1), randomFrame(t, 2), randomFrame(t, 3)}}
	s.Frames[2].Stage = 1
	s.roundInnerFrames()
	for i, frame := range s.Frames {
		exact := randomFrame(t, byte(i+1))
		if same := reflect.DeepEqual(frame.Points, exact.Points); same != (i > 0) {
			t.Errorf("frame %d is unchanged: %t", i, same)
		}
		for k, p := range exact.Points {
			if got, want := float64(frame.Points[k].LocalFS), float64(p.LocalFS); math.Abs(got-want) > 6.2e-5*math.Abs(want)+1e-40 {
				t.Errorf("%g was rounded to %g", want, got)
			}
		}
	}
}
