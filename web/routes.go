package web

import "github.com/fiberlift/fiberlift/internal/format"

func (s *Server) addRoutes() {
	e := s.echo
	// The handlers of these two kinds of route run in a page worker, and so can only read the store.
	page, download := s.inPageWorker(pageCaps), s.inPageWorker(downloadCaps)
	e.GET("/healthz", s.health)
	e.GET("/static/*", serveStatic)
	e.GET("/manual/*", showManual)

	e.GET("/api/v1/openapi.json", describeAPI)
	e.POST("/api/v1/results", s.submitResult)
	e.GET("/api/v1/results/:id", s.reportResult, download)
	e.POST("/api/v1/results/:id/cancel", s.cancelResult)

	e.GET("/r/:id", s.showResult, page)
	e.GET("/r/:id/result.json", s.downloadResult, download)
	e.GET("/r/:id/moves", s.showPart, page)
	e.GET("/r/:id/moves/:format", s.downloadMoves, download)
	e.GET("/r/:id/cells.csv", s.downloadTest("cells", writeTestedCells), download)
	e.GET("/r/:id/samples.csv", s.downloadTest("samples", format.WriteSampledTables), download)
	e.GET("/r/:id/figure", s.showFigure, page)
	e.GET("/r/:id/figure.svg", s.exportFigure("svg", "image/svg+xml", writeSVG), page)
	e.GET("/r/:id/figure.tex", s.exportFigure("tex", "application/x-tex", writeTikZ), page)
	e.POST("/r/:id/figure", s.submitFigure)
	e.POST("/r/:id/steps/:step", s.stepToPermalink)
	e.POST("/r/:id/fork", s.forkResult)
	e.POST("/r/:id/again", s.computeAgain)
	e.POST("/r/:id/cancel", s.cancelOnPermalink)

	e.GET("/", s.showHome, page)
	e.POST("/tour/:name", s.openTour)
	e.POST("/import", s.importNotebook)
	e.POST("/uploads/text", uploadText, page)
	e.POST("/uploads/table", uploadTable, page)

	e.POST("/n", s.newNotebook)
	e.GET("/n/:id", s.showNotebook)
	e.GET("/n/:id/state", s.sendState)
	e.GET("/n/:id/export", s.exportNotebook)
	e.GET("/n/:id/cells/:cell", s.showCell)
	e.POST("/n/:id/fork", s.copyNotebook(false))
	e.POST("/n/:id/snapshot", s.copyNotebook(true))
	e.POST("/n/:id/claim", s.claimNotebook)

	e.POST("/n/:id/title", s.renameNotebook, s.ownerOnly)
	e.POST("/n/:id/run", s.runNotebook, s.ownerOnly)
	e.POST("/n/:id/delete", s.deleteNotebook, s.ownerOnly)
	e.POST("/n/:id/restore", s.restoreNotebook, s.ownerOnly)
	e.POST("/n/:id/links", s.newEditLink, s.ownerOnly)
	e.POST("/n/:id/links/revoke", s.revokeEditLinks, s.ownerOnly)
	e.POST("/n/:id/cells", s.newCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/save", s.saveCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/run", s.runCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/cancel", s.cancelCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/move", s.moveCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/duplicate", s.duplicateCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/delete", s.deleteCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/restore", s.restoreCell, s.ownerOnly)
	e.POST("/n/:id/cells/:cell/steps/:step", s.stepToCell, s.ownerOnly)
}
