package web

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/web/templates"
)

// mountAt serves every route under the path of public, whether or not the proxy takes that path off.
func mountAt(public url.URL, next http.Handler) http.Handler {
	prefix := strings.TrimRight(public.Path, "/")
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == prefix && prefix != "" {
			// Cookies are for the paths below the prefix.
			http.Redirect(w, r, prefix+"/", http.StatusPermanentRedirect)
			return
		}
		r = r.Clone(templates.WithPrefix(r.Context(), prefix))
		if strings.HasPrefix(r.URL.Path, prefix+"/") {
			r.URL.Path, r.URL.RawPath = r.URL.Path[len(prefix):], strings.TrimPrefix(r.URL.RawPath, prefix)
		}
		if public.Scheme != "" {
			r.Header.Set(echo.HeaderXForwardedProto, public.Scheme)
		}
		// Link checkers ask with HEAD. This request is a copy, so net/http still drops the body of the answer.
		if r.Method == http.MethodHead {
			r.Method = http.MethodGet
			r = r.WithContext(context.WithValue(r.Context(), headKey{}, true))
		}
		next.ServeHTTP(w, r)
	})
}

type headKey struct{}

func askedForHead(ctx context.Context) bool { return ctx.Value(headKey{}) != nil }

// clientAddress reads X-Forwarded-For as far back as it was written by this machine or one of the proxies.
// A department's visitors are often on a private network, so being on one earns no trust.
func clientAddress(proxies []*net.IPNet) echo.IPExtractor {
	trust := []echo.TrustOption{echo.TrustPrivateNet(false), echo.TrustLinkLocal(false)}
	for _, proxy := range proxies {
		trust = append(trust, echo.TrustIPRange(proxy))
	}
	return echo.ExtractIPFromXFFHeader(trust...)
}
