package input

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"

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
	strings              [][]byte
	granularity          int64
	latOffset, lonOffset int64
}

func readPBF(s *source) (*draft, error) {
	p := &pbfReader{extract: newExtract(s)}
	for rest := s.data; len(rest) > 0; {
		offset := len(s.data) - len(rest)
		if rest = p.fileBlock(rest); p.err != nil {
			return nil, s.errorf("the PBF block at byte %d: %w", offset, p.err)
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
			switch rest = rest[max(size, 0):]; {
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
			if rest = rest[size:]; !yield(field, v) {
				return
			}
		}
	}
}

// lists returns the packed lists in the first fields of a message, by their numbers.
func (p *pbfReader) lists(message []byte) (lists [11][]byte) {
	for field, v := range p.fields(message) {
		if int(field) < len(lists) {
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

func (p *pbfReader) fileBlock(data []byte) (rest []byte) {
	const headerType, headerDataSize, requiredFeatures = 1, 3, 4
	prefix, rest := p.take(data, 4)
	if p.err != nil {
		return nil
	}
	message, rest := p.take(rest, uint64(binary.BigEndian.Uint32(prefix)))
	header := p.lists(message)
	blob, rest := p.take(rest, p.next(&header[headerDataSize]))
	switch string(header[headerType]) {
	case "OSMData":
		p.primitiveBlock(p.unpack(blob))
	case "OSMHeader":
		for field, v := range p.fields(p.unpack(blob)) {
			if feature := string(v.bytes); field == requiredFeatures && feature != "OsmSchema-V0.6" && feature != "DenseNodes" {
				p.fail(fmt.Errorf("it needs the feature %s, which bp lacks", format.Quoted(feature)))
			}
		}
	}
	return rest
}

func (p *pbfReader) unpack(blob []byte) (data []byte) {
	const raw, rawSize, zlibData = 1, 2, 3
	for field, v := range p.fields(blob) {
		switch field {
		case raw:
			data = v.bytes
		case rawSize:
		case zlibData:
			stream, err := zlib.NewReader(bytes.NewReader(v.bytes))
			if err == nil {
				data, err = io.ReadAll(io.LimitReader(stream, maxBlock+1))
			}
			if err != nil {
				p.fail(fmt.Errorf("%w: %w", errDamaged, err))
			}
		default:
			p.fail(errors.New("it is not packed with zlib; rewrite the file with osmium cat"))
		}
		if len(data) > maxBlock {
			p.fail(format.TooMany("bytes in a block", maxBlock))
		}
		if field != rawSize {
			p.unpacked += len(data)
		}
		if p.unpacked > format.MaxFileSize {
			p.fail(fmt.Errorf("%w; cut a smaller extract", errUnpackedSize))
		}
	}
	return data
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
	const keys, values, refs, lats, lons = 2, 3, 8, 9, 10
	lists, wayTags := p.lists(message), tags{}
	for len(lists[keys]) > 0 && p.err == nil {
		wayTags.set(p.text(&lists[keys]), p.text(&lists[values]))
	}
	if wayTags["highway"] == "" {
		return
	}
	var nodes []int64
	var id, lat, lon int64
	for len(lists[refs]) > 0 && p.err == nil {
		id += p.nextDelta(&lists[refs])
		if nodes = append(nodes, id); len(lists[lats]) > 0 { // the optional feature LocationsOnWays
			lat, lon = lat+p.nextDelta(&lists[lats]), lon+p.nextDelta(&lists[lons])
			if at := p.position(lon, lat); inRange(at) {
				p.fail(p.addNode(id, at))
			}
		}
	}
	p.fail(p.addWay(nodes, wayTags))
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
