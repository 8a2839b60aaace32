package input

import (
	"slices"
	"strings"
	"unicode"
)

// vocabulary is a set of words in small letters.
type vocabulary map[string]bool

func vocabularyOf(text string) vocabulary {
	set := vocabulary{}
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}

func (v vocabulary) has(word string) bool { return v[word] }

// The words by which a heading tells whether its numbers are demands.
var (
	// amountWords name what adds up over a sector.
	amountWords = vocabularyOf(`demand demands load workload weight mass volume amount quantity qty count total sum size
		waste litres liters litre liter kg kilos tonnes tons lbs gallons population pop residents inhabitants households people
		bins duration minutes w q menge gewicht bedarf einwohner dauer demande poids durée demanda peso`)
	// keyWords make a label of any heading that they end, as in "waste type".
	keyWords = vocabularyOf(`id ids fid gid oid uid uuid guid objectid osmid key code ref reference index idx no nr name label
		type kind class category status flag date datetime timestamp datum fecha nummer numero número`)
	// groupWords make a label of a heading that they end, as in "waste route", unless it is a rate such as "kg per route".
	groupWords = vocabularyOf(`sector ward depot district zone region borough county state province municipality city town parish precinct tract block
		neighbourhood neighborhood territory cluster group route round tour beat crew team shift driver vehicle truck
		bezirk gebiet sektor secteur quartier tournée distrito barrio zona ruta`)
	// labelWords make a label of a heading that they end, unless it has a word of amountWords, as "kg day" has.
	labelWords = vocabularyOf(`number num serial sequence seq rank priority version row vertex node
		address street housenumber postcode postalcode zip zipcode plz phone telephone tel mobile fax uprn geoid fips barcode rfid floor
		note notes comment comments description remarks
		year quarter month week day weekday hour created updated modified installed at start end open opens opening close closes closing
		earliest latest ready due deadline arrival departure eta window jahr monat tag uhrzeit année año
		x y z lon lng long longitude lat latitude easting northing east north coord coords coordinate coordinates
		ele elevation alt altitude accuracy bearing azimuth srid epsg wkt geom geometry
		active enabled visited required fixed valid selected center centre
		u v highway lanes maxspeed speed width layer level reversed`)
	// leadingWords make a label of a heading that they start, as in "is depot" or "date emptied".
	leadingWords = vocabularyOf("id is has code flag date timestamp unnamed tw coord gps utm lon lat longitude latitude")
	// thingWords name what a row stands for. Alone, such a word heads the numbers of the things.
	thingWords = vocabularyOf("bin container customer client stop site point location place store shop house building parcel order object asset")
	// momentWords tell a time of day, as in "start time", from a time that is spent.
	momentWords = vocabularyOf("start end open opening close closing earliest latest ready due arrival departure pickup date created updated")
	// capacityWords name what a site can take.
	capacityWords = vocabularyOf("capacity capacities cap kapazität capacité capacidad capacidade")
	// wholeLabels are labels whose words do not tell, as plain spells them.
	wholeLabels = vocabularyOf("osmwayid nodeid vertexid nodenumber streetcount zipcode postcode housenumber xcoord ycoord dayofweek sectorbefore")
)

// wordsOf splits a heading into words in small letters, also at a capital as in "WardNo". It leaves out digits and a unit in brackets.
func wordsOf(heading string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, c := range withoutUnit(heading) {
		if !unicode.IsLetter(c) {
			c = ' '
		}
		if unicode.IsUpper(c) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		previous = c
	}
	return strings.Fields(spaced.String())
}

// isLabel reports whether a heading or a property's key says that its numbers are no demands:
// they are ids, dates, times of day, coordinates, flags or the numbers of groups.
func isLabel(heading string) bool {
	words := wordsOf(heading)
	if len(words) == 0 {
		return plain(heading) == ""
	}
	first := words[0]
	last := words[len(words)-1]
	switch {
	case wholeLabels[plain(heading)], keyWords[last], leadingWords[first], strings.HasSuffix(heading, "#"):
		return true
	case groupWords[last]:
		return !slices.Contains(words, "per")
	case namesAmount(heading):
		return false
	case last == "time":
		return slices.ContainsFunc(words, momentWords.has)
	case len(words) == 1 && thingWords[last]:
		return true
	}
	return labelWords[last]
}

// namesAmount reports whether a heading has a word for something that adds up, or is a rate or a count such as "number of flats".
func namesAmount(heading string) bool {
	words := wordsOf(heading)
	if slices.ContainsFunc(words, amountWords.has) || slices.Contains(words, "per") {
		return true
	}
	if strings.Contains(heading, "/") && len(words) == 2 && slices.Contains([]string{"day", "week", "month", "year"}, words[1]) {
		return true
	}
	return len(words) > 1 && slices.Contains([]string{"number", "num", "no", "n", "nb", "anzahl"}, words[0])
}

// namesCapacity recognises the heading of what a site can take, which is no demand either.
func namesCapacity(heading string) bool {
	words := wordsOf(heading)
	if slices.ContainsFunc(words, capacityWords.has) {
		return true
	}
	return len(words) == 2 && words[0] == "max" && namesAmount(heading)
}

// coordinateWords may stand beside the name of an axis, as in "coord_x" or "GPS latitude".
var coordinateWords = vocabularyOf(`coord coords coordinate coordinates koord koordinate coordenada pos position loc
	centroid center centre geo gps wgs utm map deg degrees dd decimal m`)

// axisName returns a heading without the words that only say that it is a coordinate.
func axisName(heading string) string {
	words := slices.DeleteFunc(wordsOf(heading), func(word string) bool { return coordinateWords[word] || thingWords[word] })
	name := strings.Join(words, "")
	for _, word := range []string{"coord", "pos", "utm", "gps"} {
		name = strings.TrimSuffix(strings.TrimPrefix(name, word), word)
	}
	return name
}
