package web

import (
	"encoding/json"
	"fmt"
	"math"
	"mime"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

type openAPI struct{ root object }

// at follows a path of keys, and any reference on the way. It returns nil if there is no such object.
func (d openAPI) at(node object, keys ...string) object {
	if target, ok := node["$ref"].(string); ok {
		node = d.at(d.root, strings.Split(target, "/")[1:]...)
	}
	if len(keys) == 0 || node == nil {
		return node
	}
	next, _ := node[keys[0]].(object)
	return d.at(next, keys[1:]...)
}

// mismatch says where a value departs from a schema. Unlike a plain validator, it lets no unnamed property pass.
func (d openAPI) mismatch(schema object, value any) string {
	schema = d.at(schema)
	if schema == nil {
		return " is not described"
	}
	if choices, ok := schema["oneOf"].([]any); ok {
		var reasons []string
		for _, choice := range choices {
			if reason := d.mismatch(choice.(object), value); reason != "" {
				reasons = append(reasons, reason)
			}
		}
		if len(reasons) != len(choices)-1 {
			return fmt.Sprint(" is not exactly one of its choices: ", reasons)
		}
		return ""
	}
	if allowed, ok := schema["enum"].([]any); ok && !slices.Contains(allowed, value) {
		return fmt.Sprintf(" is %v", value)
	}
	kinds := map[string]string{"<nil>": "null", "bool": "boolean", "string": "string", "float64": "number",
		"[]interface {}": "array", "map[string]interface {}": "object"}
	kind := kinds[fmt.Sprintf("%T", value)]
	if number, ok := value.(float64); ok && number == math.Trunc(number) {
		kind += "|integer"
	}
	if schema["type"] == nil {
		return ""
	} else if !regexp.MustCompile(kind).MatchString(fmt.Sprint(schema["type"])) {
		return fmt.Sprintf(" is %s, not %v", kind, schema["type"])
	}
	items, _ := value.([]any)
	for i, item := range items[:min(len(items), 4)] {
		if reason := d.mismatch(d.at(schema, "items"), item); reason != "" {
			return fmt.Sprintf("[%d]%s", i, reason)
		}
	}
	members, _ := value.(object)
	required, _ := schema["required"].([]any)
	for _, name := range required {
		if members[name.(string)] == nil {
			return fmt.Sprint(" lacks ", name)
		}
	}
	for name, member := range members {
		own := d.at(schema, "properties", name)
		if own == nil {
			own = d.at(schema, "additionalProperties")
		}
		if reason := d.mismatch(own, member); reason != "" {
			return "." + name + reason
		}
	}
	return ""
}

func TestOpenAPIDescribesTheRoutesAndTheirAnswers(t *testing.T) {
	v := newSite(t)
	d := openAPI{decoded[object](v, v.get("/api/v1/openapi.json"))}

	served := map[string]bool{}
	for _, route := range New(nil, nil, Config{}).echo.Routes() {
		path := regexp.MustCompile(`:(\w+)`).ReplaceAllString(route.Path, "{$1}")
		served[strings.ToLower(route.Method)+" "+path] = true
		if strings.HasPrefix(path, "/api/") && d.at(d.root, "paths", path, strings.ToLower(route.Method)) == nil {
			t.Errorf("%s %s is not described", route.Method, path)
		}
	}

	check := func(method, route string, a answer) {
		t.Helper()
		responses := d.at(d.root, "paths", route, method, "responses")
		content := d.at(responses, strconv.Itoa(a.status), "content")
		if content == nil && strings.Contains(d.at(responses, "default")["description"].(string), strconv.Itoa(a.status)+": ") {
			content = d.at(responses, "default", "content")
		}
		mediaType, _, _ := mime.ParseMediaType(a.header.Get("Content-Type"))
		if content[mediaType] == nil && content["*/*"] == nil {
			t.Errorf("%s %s: status %d with %s is not described", method, a.path, a.status, mediaType)
		}
		if schema := d.at(content, mediaType, "schema"); schema != nil {
			var body any
			if err := json.Unmarshal([]byte(a.body), &body); err != nil {
				t.Fatal(err)
			}
			if reason := d.mismatch(schema, body); reason != "" {
				t.Errorf("%s %s: the answer%.1000s\n%.300s", method, route, reason, a.body)
			}
		}
	}
	var id string
	for _, op := range compute.Operations() {
		if testing.Short() && op.Name != "markov" {
			continue
		}
		example, _ := json.Marshal(op.Example)
		check("post", "/api/v1/results", v.post("/api/v1/results", string(example)))
		permalink, _ := v.finished(string(example))
		own := strings.TrimPrefix(permalink, "/r/")
		check("get", "/api/v1/results/{id}", v.expect(v.get("/api/v1/results/"+own), http.StatusOK, `"status":"done"`))
		if op.Name == "markov" {
			id = own
		}
	}
	for route, methods := range d.at(d.root, "paths") {
		for method := range methods.(object) {
			if !served[method+" "+route] {
				t.Errorf("%s %s is described but not served", method, route)
			}
			for _, id := range []string{id, "nothing"} {
				path := strings.NewReplacer("{id}", id, "{format}", "csv").Replace(route)
				check(method, route, v.send(strings.ToUpper(method), path, "application/json", nil))
			}
		}
	}
}
