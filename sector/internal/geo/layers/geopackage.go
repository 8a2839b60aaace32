package layers

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	_ "modernc.org/sqlite" // the driver "sqlite"

	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// IsDatabase recognises a database of SQLite, which a GeoPackage is.
func IsDatabase(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// GeoPackage lists the layers of a GeoPackage (OGC 12-128), without its rasters. It may change the data.
func GeoPackage(data []byte) (layers []Layer, err error) {
	const headerSize = 100
	if !IsDatabase(data) || len(data) < headerSize {
		return nil, errors.New("it is no GeoPackage, or one that is cut short")
	}
	// A database in memory cannot have a write-ahead log, so the header must not announce one.
	data[18], data[19] = 1, 1
	err = inDatabase(data, func(db *database) error {
		tables, err := db.contents()
		for _, t := range tables {
			layers = append(layers, Layer{Name: t.name, Kind: db.kindOf(t), Open: func(func(string)) (contents *Contents, err error) {
				err = inDatabase(data, func(db *database) error {
					contents, err = db.read(t)
					return err
				})
				return contents, err
			}})
		}
		return err
	})
	return layers, err
}

// database is a copy of a GeoPackage in memory, so that the user's file is neither locked nor changed.
type database struct {
	*sql.Conn
	// plain holds the names of the ordinary tables, in small letters. A view could compute without end.
	plain map[string]bool
}

func inDatabase(data []byte, use func(*database) error) (err error) {
	pool, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, pool.Close()) }()
	connection, err := pool.Conn(context.Background())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, connection.Close()) }()
	err = connection.Raw(func(driver any) error {
		loader, ok := driver.(interface{ Deserialize([]byte) error })
		if !ok {
			return errors.ErrUnsupported
		}
		return loader.Deserialize(data)
	})
	if err != nil {
		return damaged(err)
	}
	db := &database{Conn: connection, plain: map[string]bool{}}
	err = db.each("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0", func(row []any) error {
		db.plain[strings.ToLower(textOf(row[0]))] = true
		return nil
	})
	if err != nil {
		return err
	}
	return use(db)
}

func damaged(err error) error {
	return fmt.Errorf("the GeoPackage is damaged or cut short; copy or export it again: %w", err)
}

// each visits the rows of a query. It passes on the visitor's error as it is.
func (db *database) each(query string, visit func(row []any) error, args ...any) error {
	rows, err := db.QueryContext(context.Background(), query, args...)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close() //nolint:errcheck // Err reports any fault.
	columns, err := rows.Columns()
	if err != nil {
		return damaged(err)
	}
	row, targets := make([]any, len(columns)), make([]any, len(columns))
	for c := range row {
		targets[c] = &row[c]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return damaged(err)
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	if err := rows.Err(); err != nil {
		return damaged(err)
	}
	return nil
}

// storedTable is a table of features or attributes.
type storedTable struct {
	name string
	// geometry names the column that has it, and geometryType its type. They are empty in a table of attributes.
	geometry, geometryType string
	system                 any
}

func (db *database) contents() (tables []storedTable, err error) {
	const mostLayers = 10_000
	if !db.plain["gpkg_contents"] {
		return nil, errors.New("it is a database of SQLite, but no GeoPackage; export the layer as one")
	}
	query := "SELECT table_name, NULL, NULL, NULL FROM gpkg_contents WHERE data_type IN ('attributes', 'aspatial') AND table_name <> 'layer_styles'"
	if db.plain["gpkg_geometry_columns"] {
		query = "SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns NOT INDEXED UNION ALL " + query
	}
	err = db.each(query, func(row []any) error {
		if len(tables) == mostLayers {
			return fmt.Errorf("there are more than %d layers", mostLayers)
		}
		tables = append(tables, storedTable{textOf(row[0]), textOf(row[1]), strings.ToUpper(textOf(row[2])), row[3]})
		return nil
	})
	return tables, err
}

// kindOf goes by the first geometry where the type allows any.
func (db *database) kindOf(t storedTable) Kind {
	// Reading the layer reports any fault.
	first := func(query string) (value any, found bool) {
		err := db.each(query+" LIMIT 1", func(row []any) error {
			value, found = row[0], true
			return nil
		})
		return value, found || err != nil
	}
	isPlain := db.plain[strings.ToLower(t.name)]
	if isPlain {
		if _, found := first("SELECT 1 FROM " + quoted(t.name)); !found {
			return Empty
		}
	}
	has := func(word string) bool { return strings.Contains(t.geometryType, word) }
	switch {
	case has("POINT"):
		return Points
	case has("POLYGON"), has("SURFACE"):
		return Polygons
	case has("STRING"), has("CURVE"):
		return Lines
	case t.geometry == "" || !isPlain:
		return Table
	}
	blob, _ := first(fmt.Sprintf("SELECT %s FROM %s WHERE %[1]s IS NOT NULL", quoted(t.geometry), quoted(t.name)))
	g, _ := geometryOf(blob)
	return g.Kind()
}

func quoted(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

func (db *database) read(t storedTable) (*Contents, error) {
	if !db.plain[strings.ToLower(t.name)] {
		return nil, errors.New("it is a view, or its table is missing; export the layer to a GeoPackage of its own")
	}
	c := &Contents{}
	selected, types := []string{"NULL"}, []string(nil)
	err := db.each("SELECT name, upper(type), pk FROM pragma_table_info(?)", func(row []any) error {
		name := textOf(row[0])
		if t.geometry != "" && strings.EqualFold(name, t.geometry) {
			selected[0] = quoted(name)
			return nil
		}
		if textOf(row[2]) == "1" {
			c.Key = name
		}
		// The plus keeps the driver from rewriting dates.
		c.Columns, types, selected = append(c.Columns, name), append(types, textOf(row[1])), append(selected, "+"+quoted(name))
		return nil
	}, t.name)
	if err != nil {
		return nil, err
	}
	if t.geometry != "" && selected[0] == "NULL" {
		return nil, damaged(errors.New("the column of the geometry is missing"))
	}
	c.System, err = db.systemOf(t)
	if err != nil {
		return nil, err
	}
	query := fmt.Sprintf("SELECT %s FROM %s NOT INDEXED", strings.Join(selected, ", "), quoted(t.name))
	return c, db.each(query, func(row []any) (err error) {
		f := Feature{Number: len(c.Features) + 1}
		f.Geometry, err = geometryOf(row[0])
		if err != nil {
			return fmt.Errorf("feature %d: %w", f.Number, err)
		}
		for column, value := range row[1:] {
			if cell := cellOf(value, types[column]); cell.Text != "" {
				f.Values = append(f.Values, Value{column, cell})
			}
		}
		return c.add(f)
	})
}

// systemOf prefers a definition in text, if that has the same code or the table has none.
func (db *database) systemOf(t storedTable) (system string, err error) {
	if id := textOf(t.system); id == "" || id == "0" || id == "-1" || !db.plain["gpkg_spatial_ref_sys"] { // 0 and -1 stand for no system.
		return "", nil
	}
	err = db.each("SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ? LIMIT 1", func(row []any) error {
		code, text := textOf(row[0])+":"+textOf(row[1]), textOf(row[2])
		switch {
		case crs.Code(code) != 0 && crs.Code(code) != crs.Code(text):
			system = code
		case crs.ShortName(text) != "":
			system = text
		}
		return nil
	}, t.system)
	return system, err
}

func textOf(value any) string {
	switch value := value.(type) {
	case int64:
		return strconv.FormatInt(value, 10)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case string:
		return strings.ToValidUTF8(value, "\ufffd")
	case []byte:
		return hex.EncodeToString(value)
	}
	return ""
}

func cellOf(value any, columnType string) atlas.Cell {
	switch number := value.(type) {
	case int64:
		if columnType == "BOOLEAN" {
			return atlas.Cell{Text: strconv.FormatBool(number != 0)}
		}
	case float64:
		if columnType == "FLOAT" && float64(float32(number)) == number { // It was 0.1 before it was widened.
			return atlas.Cell{Text: strconv.FormatFloat(number, 'f', -1, 32), IsNumber: true}
		}
	default:
		return atlas.Cell{Text: textOf(value)}
	}
	return atlas.Cell{Text: textOf(value), IsNumber: true}
}

// geometryOf reads well-known binary behind the header that a GeoPackage gives it.
func geometryOf(value any) (g Geometry, err error) {
	const isEmpty, isExtended = 1 << 4, 1 << 5
	blob, isBlob := value.([]byte)
	if value == nil || isBlob && len(blob) == 0 {
		return g, nil
	}
	r := wkbReader{cursor: cursor{rest: blob}}
	header := r.take(8)
	flags := header[3]
	envelopeSizes := []int{0, 32, 48, 48, 64}
	envelope := int(flags >> 1 & 7)
	if !slices.Equal(header[:2], []byte("GP")) || envelope >= len(envelopeSizes) || flags&isExtended != 0 {
		return g, errors.New("its geometry is not in the form of a GeoPackage")
	}
	if flags&isEmpty == 0 {
		r.take(envelopeSizes[envelope])
		r.read(&g)
	}
	return g, r.err
}
