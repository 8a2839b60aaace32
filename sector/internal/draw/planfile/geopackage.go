package planfile

import (
	"cmp"
	"context"
	"database/sql"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/peterstace/simplefeatures/geom"
	_ "modernc.org/sqlite" // registers the driver

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

//go:embed geopackage.sql
var schema string

const (
	// lastChange is the same in every file, so that the same plan gives the same bytes.
	lastChange = "2000-01-01T00:00:00.000Z"
	// mostFields leaves room for the key and the shape within SQLite's limit on columns.
	mostFields = 1998
)

// GeoPackage returns the layers of a plan, each with a style for QGIS. The warning says where the file falls short.
func GeoPackage(p *plan.Plan, colors []palette.Color, about About) (data []byte, warning string, err error) {
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, "", err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	connection, err := db.Conn(context.Background()) // Each connection would have a database of its own.
	if err != nil {
		return nil, "", err
	}
	defer func() { err = errors.Join(err, connection.Close()) }()

	system, warning := systemOf(p)
	g := &geoPackage{connection: connection, system: system.id, colors: colors, description: about.Headline}
	if credit := p.Instance.Credit; credit != "" {
		g.description += " · " + credit
	}
	g.exec(schema)
	g.exec("BEGIN")
	g.exec("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)", system.name, system.id, system.organization, system.id, system.definition)
	for _, l := range layersOf(p, colors) {
		if len(l.columns) > mostFields {
			l.columns = slices.Delete(l.columns, mostFields-1, len(l.columns)-1)
			warning = strings.TrimPrefix(fmt.Sprintf("%s; the layer %s has room for only %d of its columns", warning, l.name, mostFields), "; ")
		}
		g.addLayer(l)
	}
	g.exec("INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id) VALUES ('layer_styles', 'attributes', 'layer_styles', ?, 0)", lastChange)
	g.exec("COMMIT")
	data, err = g.bytes()
	return data, warning, err
}

// geoPackage is a database in memory. After an error it does nothing more.
type geoPackage struct {
	connection  *sql.Conn
	system      int32
	colors      []palette.Color
	description string
	err         error
}

func (g *geoPackage) exec(statement string, args ...any) {
	if g.err == nil {
		_, g.err = g.connection.ExecContext(context.Background(), statement, args...)
	}
}

func (g *geoPackage) bytes() (data []byte, err error) {
	err = cmp.Or(g.err, g.connection.Raw(func(connection any) error {
		data, err = connection.(interface{ Serialize() ([]byte, error) }).Serialize()
		return err
	}))
	if err != nil {
		return nil, fmt.Errorf("cannot make the GeoPackage: %w", err)
	}
	return data, nil
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func (g *geoPackage) addLayer(l layer) {
	taken := maps.Clone(l.taken) // The user's columns keep their names, even if one is called fid or geom.
	key, shape := taken.claim("fid"), taken.claim("geom")
	fields := []string{key + " INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL", shape + " " + l.look.geometry}
	for _, c := range l.columns {
		fields = append(fields, quoted(c.name)+" "+string(c.kind))
	}
	g.exec(fmt.Sprintf("CREATE TABLE %s (%s)", l.name, strings.Join(fields, ", ")))
	if g.err != nil {
		return
	}
	var extent geom.Envelope
	extent, g.err = g.insertRows(l)
	box := make([]any, 4)
	if low, high, ok := extent.MinMaxXYs(); ok {
		box = []any{low.X, low.Y, high.X, high.Y}
	}
	g.exec("INSERT INTO gpkg_contents VALUES (?, 'features', ?, ?, ?, ?, ?, ?, ?, ?)",
		slices.Concat([]any{l.name, l.name, g.description, lastChange}, box, []any{g.system})...)
	g.exec("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", l.name, shape, l.look.geometry, g.system)
	style, err := l.look.qml(g.colors)
	g.err = cmp.Or(g.err, err)
	g.exec("INSERT INTO layer_styles VALUES (NULL, '', '', ?, ?, 'sectors', ?, '', 1, 'Coloured by sector', '', NULL, ?)", l.name, shape, style, lastChange)
}

func (g *geoPackage) insertRows(l layer) (extent geom.Envelope, err error) {
	ctx := context.Background()
	insert, err := g.connection.PrepareContext(ctx, fmt.Sprintf("INSERT INTO %s VALUES (NULL, ?%s)", l.name, strings.Repeat(", ?", len(l.columns))))
	if err != nil {
		return extent, err
	}
	defer func() { err = errors.Join(err, insert.Close()) }()
	for row := range l.rows {
		shape := l.shape(row)
		extent = extent.ExpandToIncludeEnvelope(shape.Envelope())
		values := []any{g.encode(shape)}
		for _, c := range l.columns {
			values = append(values, c.value(row))
		}
		if _, err := insert.ExecContext(ctx, values...); err != nil {
			return extent, err
		}
	}
	return extent, nil
}

// encode puts the header of the standard's clause 2.1.3 before a shape's well-known binary. An empty shape is NULL.
func (g *geoPackage) encode(shape geom.Geometry) any {
	if shape.IsEmpty() {
		return nil
	}
	const version, littleEndianWithoutEnvelope = 0, 1
	header := binary.LittleEndian.AppendUint32([]byte{'G', 'P', version, littleEndianWithoutEnvelope}, uint32(g.system))
	return shape.AppendWKB(header)
}
