package input

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// maxBlock is the limit that the format sets on an unpacked block.
const maxBlock = 32 << 20

var (
	errDamaged  = errors.New("it is damaged")
	errCutShort = errors.New("the file is cut short; copy or download it again")
)

func isPBF(s *source) bool {
	return bytes.HasPrefix(s.data[min(4, len(s.data)):], []byte("\x0a\x09OSMHeader"))
}

// pbfReader reads the messages of fileformat.proto and osmformat.proto, and keeps its first fault.
// It takes only the fields that it needs, and checks sizes before it allocates.
type pbfReader struct {
	*extract
	err      error
	unpacked int

	// These belong to the current block.
	block                bytes.Buffer
	strings              [][]byte
	granularity          int64
	latOffset, lonOffset int64
	// These belong to the current way.
	wayTags  []property
	wayNodes []int64
}

func readPBF(s *source) (*draft, error) {
	p := &pbfReader{extract: newExtract(s)}
	for _, read := range []func(kind string, blob []byte){p.addDeclaredSize, p.fileBlock} {
		p.unpacked = 0
		for rest := s.data; len(rest) > 0; {
			offset := len(s.data) - len(rest)
			kind, blob := p.nextBlob(&rest)
			read(kind, blob)
			if p.err != nil {
				return nil, s.errorf("the PBF block at byte %d: %w", offset, p.err)
			}
		}
	}
	return p.draft(s)
}

func (p *pbfReader) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// value is that of a field: a varint, or bytes.
type value struct {
	number uint64
	bytes  []byte
}

func (p *pbfReader) fields(message []byte) iter.Seq2[protowire.Number, value] {
	return func(yield func(protowire.Number, value) bool) {
		for rest := message; len(rest) > 0 && p.err == nil; {
			field, kind, size := protowire.ConsumeTag(rest)
			var v value
			rest = rest[max(size, 0):]
			switch {
			case size < 0 || kind == protowire.StartGroupType:
				size = -1
			case kind == protowire.BytesType:
				v.bytes, size = protowire.ConsumeBytes(rest)
			case kind == protowire.VarintType: // its bytes are also a packed list of one
				v.number, size = protowire.ConsumeVarint(rest)
				v.bytes = rest[:max(size, 0)]
			default:
				size = protowire.ConsumeFieldValue(field, kind, rest)
			}
			if size < 0 {
				p.fail(errDamaged)
				return
			}
			rest = rest[size:]
			if !yield(field, v) {
				return
			}
		}
	}
}

// lists returns the packed lists in the first fields of a message, by their numbers.
func (p *pbfReader) lists(message []byte) (lists [11][]byte) {
	for field, v := range p.fields(message) {
		switch {
		case int(field) >= len(lists):
		case lists[field] == nil:
			lists[field] = slices.Clip(v.bytes)
		default:
			lists[field] = append(lists[field], v.bytes...)
		}
	}
	return lists
}

// next takes a number off a packed list.
func (p *pbfReader) next(list *[]byte) uint64 {
	number, size := protowire.ConsumeVarint(*list)
	if size < 0 {
		p.fail(errDamaged)
		return 0
	}
	*list = (*list)[size:]
	return number
}

func (p *pbfReader) nextDelta(list *[]byte) int64 { return protowire.DecodeZigZag(p.next(list)) }

func (p *pbfReader) take(data []byte, size uint64) (taken, rest []byte) {
	if size > uint64(len(data)) {
		p.fail(errCutShort)
		return nil, nil
	}
	return data[:size], data[size:]
}

// nextBlob takes a block off the file.
func (p *pbfReader) nextBlob(data *[]byte) (kind string, blob []byte) {
	const headerType, headerDataSize = 1, 3
	prefix, rest := p.take(*data, 4)
	if p.err != nil {
		return "", nil
	}
	message, rest := p.take(rest, uint64(binary.BigEndian.Uint32(prefix)))
	header := p.lists(message)
	blob, *data = p.take(rest, p.next(&header[headerDataSize]))
	return string(header[headerType]), blob
}

// The fields of a blob.
const blobRaw, blobRawSize, blobZlib = 1, 2, 3

// addDeclaredSize refuses a file that is too large before any of it is unpacked.
func (p *pbfReader) addDeclaredSize(_ string, blob []byte) {
	for field, v := range p.fields(blob) {
		if field == blobRawSize {
			p.addUnpacked(int(min(v.number, maxBlock)))
		}
	}
}

func (p *pbfReader) addUnpacked(size int) {
	p.unpacked += size
	if p.unpacked > format.MaxFileSize {
		p.fail(fmt.Errorf("%w; cut a smaller extract", errUnpackedSize))
	}
}

func (p *pbfReader) fileBlock(kind string, blob []byte) {
	switch kind {
	case "OSMData":
		p.primitiveBlock(p.unpack(blob))
	case "OSMHeader":
		p.headerBlock(p.unpack(blob))
	}
}

func (p *pbfReader) headerBlock(block []byte) {
	const requiredFeatures = 4
	for field, v := range p.fields(block) {
		switch feature := string(v.bytes); {
		case field != requiredFeatures, feature == "OsmSchema-V0.6", feature == "DenseNodes":
		case feature == "HistoricalInformation":
			p.fail(errHistory)
		default:
			p.fail(fmt.Errorf("it needs the feature %s, which bp lacks", format.Quoted(feature)))
		}
	}
}

// unpack returns data that lasts until its next call.
func (p *pbfReader) unpack(blob []byte) (data []byte) {
	for field, v := range p.fields(blob) {
		switch field {
		case blobRaw:
			data = v.bytes
		case blobRawSize:
			continue
		case blobZlib:
			data = p.inflate(v.bytes)
		default:
			p.fail(errors.New("it is not packed with zlib; rewrite the file with osmium cat"))
		}
		if len(data) > maxBlock {
			p.fail(format.TooMany("bytes in a block", maxBlock))
		}
		p.addUnpacked(len(data))
	}
	return data
}

func (p *pbfReader) inflate(packed []byte) []byte {
	p.block.Reset()
	stream, err := zlib.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = p.block.ReadFrom(io.LimitReader(stream, maxBlock+1))
	}
	if err != nil {
		p.fail(fmt.Errorf("%w: %w", errDamaged, err))
	}
	return p.block.Bytes()
}

func (p *pbfReader) primitiveBlock(block []byte) {
	const (
		stringTable, group, granularity, latOffset, lonOffset = 1, 2, 17, 19, 20
		node, denseNodes, way                                 = 1, 2, 3
	)
	p.strings, p.granularity, p.latOffset, p.lonOffset = p.strings[:0], 100, 0, 0
	for field, v := range p.fields(block) {
		switch field {
		case stringTable:
			for _, text := range p.fields(v.bytes) {
				p.strings = append(p.strings, text.bytes)
			}
		case granularity:
			p.granularity = int64(v.number)
		case latOffset:
			p.latOffset = int64(v.number)
		case lonOffset:
			p.lonOffset = int64(v.number)
		}
	}
	for field, members := range p.fields(block) {
		if field != group {
			continue
		}
		for kind, v := range p.fields(members.bytes) {
			switch kind {
			case node, denseNodes: // a plain node reads as a dense list of one
				p.nodeList(v.bytes)
			case way:
				p.way(v.bytes)
			}
		}
	}
}

func (p *pbfReader) nodeList(message []byte) {
	const ids, lats, lons = 1, 8, 9
	lists := p.lists(message)
	var id, lat, lon int64
	for len(lists[ids]) > 0 && p.err == nil {
		id, lat, lon = id+p.nextDelta(&lists[ids]), lat+p.nextDelta(&lists[lats]), lon+p.nextDelta(&lists[lons])
		p.fail(p.addNode(id, p.position(lon, lat)))
	}
}

func (p *pbfReader) position(lon, lat int64) sector.Point {
	return sector.Point{X: float64(p.lonOffset+p.granularity*lon) / 1e9, Y: float64(p.latOffset+p.granularity*lat) / 1e9}
}

func (p *pbfReader) way(message []byte) {
	const wayID, keys, values, info, refs, lats, lons = 1, 2, 3, 4, 8, 9, 10
	lists := p.lists(message)
	p.wayTags, p.wayNodes = p.wayTags[:0], p.wayNodes[:0]
	for len(lists[keys]) > 0 && p.err == nil {
		p.wayTags = append(p.wayTags, property{p.text(&lists[keys]), p.text(&lists[values])})
	}
	name := p.wayName(lists[wayID], lists[info])
	if !isHighway(p.wayTags) {
		return
	}
	var id, lat, lon int64
	for len(lists[refs]) > 0 && p.err == nil {
		id += p.nextDelta(&lists[refs])
		p.wayNodes = append(p.wayNodes, id)
		if len(p.wayNodes) > maxPoints {
			p.fail(errTooManyPoints)
		}
		if len(lists[lats]) > 0 { // the optional feature LocationsOnWays
			lat, lon = lat+p.nextDelta(&lists[lats]), lon+p.nextDelta(&lists[lons])
			if at := p.position(lon, lat); inRange(at) {
				p.fail(p.addNode(id, at))
			}
		}
	}
	p.fail(p.addWay(name, p.wayNodes, p.wayTags))
}

// wayName returns the id of a way, and checks its version.
func (p *pbfReader) wayName(id, info []byte) string {
	const version = 1
	if len(id) == 0 {
		return ""
	}
	way := strconv.FormatInt(int64(p.next(&id)), 10)
	if len(info) > 0 {
		p.fail(p.checkVersion(osmObject{"way", way, string(p.lists(info)[version])}))
	}
	return way
}

func (p *pbfReader) text(indices *[]byte) string {
	const longest = 255 // as OpenStreetMap allows
	index := p.next(indices)
	if index >= uint64(len(p.strings)) {
		p.fail(errDamaged)
		return ""
	}
	return string(p.strings[index][:min(longest, len(p.strings[index]))])
}
