package web

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"net/http"
	"reflect"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/web/templates"
)

// apiRoutes is the OpenAPI description less its schemas, which follow from the table of operations and its types.
//
//go:embed openapi.json
var apiRoutes []byte

type object = map[string]any

func describeAPI(c echo.Context) error {
	var description object
	if err := json.Unmarshal(apiRoutes, &description); err != nil {
		return err
	}
	description["servers"] = []object{{"url": cmp.Or(templates.URL(c.Request().Context(), ""), "/")}}
	description["components"].(object)["schemas"] = apiSchemas()
	return c.JSONPretty(http.StatusOK, description, "  ")
}

// schemas holds JSON schemas by name.
type schemas map[string]object

func apiSchemas() schemas {
	var formats []string
	for _, export := range format.Exports() {
		formats = append(formats, export.Name)
	}
	request := object{}
	s := schemas{"Format": {"enum": formats}, "Request": request}
	s.of(reflect.TypeFor[compute.Result]())
	s.of(reflect.TypeFor[compute.Progress]())

	fields := s.properties(reflect.TypeFor[compute.Request](), object{})
	var choices []object
	for _, op := range compute.Operations() {
		properties := object{"op": object{"enum": []string{op.Name}}, "max_moves": fields["max_moves"]}
		for _, name := range op.Fields {
			properties[name] = fields[name]
		}
		choices = append(choices, object{
			"title": op.Title, "description": op.Summary, "examples": []compute.Request{op.Example},
			"type": "object", "required": []string{"op"}, "properties": properties, "additionalProperties": false,
		})
	}
	request["oneOf"] = choices
	return s
}

// of returns the schema of a type as encoding/json writes it. Named structs are entered in s and referred to.
func (s schemas) of(t reflect.Type) object {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[compute.Int](), reflect.Int <= kind && kind <= reflect.Uint64:
		return object{"type": "integer"}
	case t == reflect.TypeFor[compute.Rational]():
		return object{"type": []string{"number", "string"}, "examples": []any{0.5, "1/3"}}
	case kind == reflect.Float64:
		return object{"type": "number"}
	case kind == reflect.Bool:
		return object{"type": "boolean"}
	case kind == reflect.String:
		return object{"type": "string"}
	case kind == reflect.Pointer:
		return object{"oneOf": []object{s.of(t.Elem()), {"type": "null"}}}
	case kind == reflect.Slice, kind == reflect.Array:
		return object{"type": []string{"array", "null"}, "items": s.of(t.Elem())}
	case kind == reflect.Map:
		return object{"type": []string{"object", "null"}, "additionalProperties": s.of(t.Elem())}
	case kind != reflect.Struct, reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()):
		return object{}
	}
	if s[t.Name()] == nil {
		s[t.Name()] = object{"type": "object"}
		s[t.Name()]["properties"] = s.properties(t, object{})
	}
	return object{"$ref": "#/components/schemas/" + t.Name()}
}

// properties adds the fields of a struct, with those of the structs that it embeds.
func (s schemas) properties(t reflect.Type, properties object) object {
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		value, embedded := field.Type, field.Anonymous && name == ""
		if value.Kind() == reflect.Pointer && (embedded || strings.Contains(options, "omit")) {
			value = value.Elem()
		}
		if embedded {
			s.properties(value, properties)
		} else if field.IsExported() && name != "-" {
			properties[cmp.Or(name, field.Name)] = s.of(value)
		}
	}
	return properties
}
