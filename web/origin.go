package web

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
)

const (
	pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; font-src 'self'; " +
		"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
	// A figure that stands alone carries its own styles, and may do nothing else.
	figurePolicy = "default-src 'none'; style-src 'unsafe-inline'; sandbox"
)

func setSafetyHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set(echo.HeaderContentSecurityPolicy, pagePolicy)
		header.Set(echo.HeaderXContentTypeOptions, "nosniff")
		// An address is all it takes to read a notebook, so no other site is told one.
		header.Set(echo.HeaderReferrerPolicy, "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		c.Response().Before(func() {
			if strings.HasPrefix(header.Get(echo.HeaderContentType), "image/svg") {
				header.Set(echo.HeaderContentSecurityPolicy, figurePolicy)
			}
		})
		return next(c)
	}
}

// checkOrigin refuses what a page of another site makes a browser send: changes, and on loopback any request under a
// name that the site has pointed at this machine.
func checkOrigin(config Config) echo.MiddlewareFunc {
	protection := http.NewCrossOriginProtection()
	if config.URL.Host != "" {
		// The proxy may replace the Host header. An address without a scheme is not trusted, which is the safe side.
		_ = protection.AddTrustedOrigin(config.URL.Scheme + "://" + config.URL.Host)
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			host := (&url.URL{Host: c.Request().Host}).Hostname()
			if config.Loopback && !isThisMachine(host) && (host == "" || !strings.EqualFold(host, config.URL.Hostname())) {
				return echo.NewHTTPError(http.StatusForbidden, fmt.Sprintf(
					"This server does not answer to the name %.100q. Behind a proxy, start it with its public address as --url.", host))
			}
			if protection.Check(c.Request()) != nil {
				return echo.NewHTTPError(http.StatusForbidden, "A page of another site asked for this change, so it was refused.")
			}
			return next(c)
		}
	}
}

func isThisMachine(host string) bool {
	host = strings.TrimSuffix(strings.ToLower(host), ".")
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || net.ParseIP(host).IsLoopback()
}
