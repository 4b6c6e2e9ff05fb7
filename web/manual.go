package web

import (
	"cmp"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer/html"

	"github.com/fiberlift/fiberlift/docs"
	"github.com/fiberlift/fiberlift/web/templates"
)

// The manual is the project's own text, so unlike a text cell it may hold HTML and images.
var manualConverter = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithParserOptions(parser.WithAutoHeadingID()),
	goldmark.WithRendererOptions(html.WithUnsafe()),
)

const firstManualPage = "guide.md"

// showManual serves the manual under the names of its files, so that their links to one another hold.
func showManual(c echo.Context) error {
	name := cmp.Or(c.Param("*"), firstManualPage)
	if !strings.HasSuffix(name, ".md") {
		return echo.StaticFileHandler(name, docs.Files)(c)
	}
	source, err := docs.Files.ReadFile(name)
	if err != nil {
		return echo.ErrNotFound
	}
	var body strings.Builder
	if err := manualConverter.Convert(source, &body); err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.ManualPage(manualTitle(name), manualPages(), templ.Raw(body.String())))
}

// manualPages lists the file and the title of each page.
var manualPages = sync.OnceValue(func() (pages [][2]string) {
	names, _ := fs.Glob(docs.Files, "*.md") // The pattern is well formed.
	for _, name := range names {
		if name != firstManualPage {
			pages = append(pages, [2]string{name, manualTitle(name)})
		}
	}
	slices.SortFunc(pages, func(a, b [2]string) int { return strings.Compare(a[1], b[1]) })
	return slices.Insert(pages, 0, [2]string{firstManualPage, manualTitle(firstManualPage)})
})

func manualTitle(name string) string {
	source, _ := docs.Files.ReadFile(name) // The name is that of a page.
	heading, _, _ := strings.Cut(string(source), "\n")
	return strings.TrimPrefix(heading, "# ")
}
