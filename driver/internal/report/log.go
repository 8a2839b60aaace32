package report

import (
	"io"
	"math"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/branchprice/bp/framework"
)

// NewLogger returns the log of -v, or of -vv at a verbosity above 1. It is
// written in columns for a terminal, and as JSON lines for anything else.
func NewLogger(out io.Writer, verbosity int, terminal bool) *zap.Logger {
	fields := zap.NewProductionEncoderConfig()
	fields.EncodeTime = zapcore.ISO8601TimeEncoder
	encoder := zapcore.NewJSONEncoder(fields)
	if terminal {
		fields.EncodeTime = zapcore.TimeEncoderOfLayout("15:04:05.000")
		encoder = zapcore.NewConsoleEncoder(fields)
	}
	level := zap.InfoLevel
	if verbosity > 1 {
		level = zap.DebugLevel
	}
	core := zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(out)), level)
	return zap.New(core, zap.ErrorOutput(zapcore.AddSync(io.Discard)))
}

// Log returns the display that logs each solution and node, and at debug level each round.
func Log(logger *zap.Logger, words Words) Display { return &eventLog{logger: logger, words: words} }

type eventLog struct {
	Silent
	logger *zap.Logger
	words  Words
	pace   pace
}

func (l *eventLog) Note(text string) { l.logger.Info(text) }

func (l *eventLog) Show(p framework.Progress) {
	if l.pace.due(p.Elapsed) {
		l.logger.Info("progress", zap.Duration("seconds", p.Elapsed), zap.Int("nodes", p.Stats.Nodes),
			zap.Int("open", p.Open), zap.Int("iterations", p.Stats.Iterations), zap.Int("columns", p.Stats.Columns),
			figure("bound", p.Bound), figure("value", p.Value), figure("gap", p.Gap))
	}
}

func (l *eventLog) Observer() framework.Observer {
	observer := framework.Observer{AfterNode: l.node, AfterSolution: l.solution}
	if l.logger.Core().Enabled(zap.DebugLevel) {
		observer.AfterRound = l.round
	}
	return observer
}

func (l *eventLog) solution(source string, p framework.Progress) {
	l.logger.Info(l.words.Solution, zap.String("source", source),
		figure("value", p.Value), figure("bound", p.Bound), figure("gap", p.Gap))
}

func (l *eventLog) node(n framework.NodeReport, p framework.Progress) {
	l.logger.Info("node", zap.Int("id", n.ID), zap.Int("parent", n.Parent), zap.Int("depth", n.Depth),
		zap.String("fate", string(n.Fate)), figure("node_bound", n.Bound), zap.Int("open", p.Open),
		figure("bound", p.Bound), figure("value", p.Value))
}

func (l *eventLog) round(r framework.RoundReport, p framework.Progress) {
	l.logger.Debug("round", zap.Int("iteration", p.Stats.Iterations), zap.Int("node", r.Node),
		zap.Bool("diving", r.Diving), zap.Bool("feasibility", r.Feasibility),
		figure("master", r.MasterValue), figure("lagrangian", r.Bound),
		zap.Int("entered", r.Entered), zap.Int("mispricings", r.Mispricings))
}

// figure leaves out what JSON has no number for.
func figure(key string, x float64) zap.Field {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return zap.Skip()
	}
	return zap.Float64(key, x)
}
