package mqttbridge

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	// A broker drops messages only once the network's buffers are full, which so few bytes cannot do.
	safeReplayBytes = 16 << 10
	replayChecks    = 2
	replayPause     = 20 * time.Millisecond
	// Messages wait for the end of a replay, which then has the processor to itself, unless they pass this size.
	mostWaitingBytes = 48 << 20
)

var errDropped = errors.New("the broker dropped some of its retained messages, as it had more than it would queue: raise its limit, which is max_queued_messages in Mosquitto")

type hearer = func(topic string, payload []byte, retained, tooLarge bool)

// Listen adds filters to those of earlier calls, and gives hear what the broker retains for them, each topic once,
// and whatever else comes. It returns when the replay is over and the time has passed. A payload above the size limit is left out.
// If the broker refused a filter or dropped part of the replay, missed says so, and narrower filters may do better.
func (c *Client) Listen(ctx context.Context, filters []string, atLeast time.Duration, hear func(topic string, payload []byte, retained, tooLarge bool)) (missed, err error) {
	end := time.Now().Add(atLeast)
	if len(filters) > 0 {
		missed, err = c.replay(ctx, filters, hear)
	}
	for c.intake.handOver(0, hear); err == nil && time.Now().Before(end); c.intake.handOver(0, hear) {
		if err = wake.Sleep(ctx, replayPause); err == nil {
			err = c.link.Err()
		}
	}
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("lost the broker while listening: %w", err)
	}
	return missed, err
}

func (c *Client) replay(ctx context.Context, filters []string, hear hearer) (missed, err error) {
	c.intake.beginRound()
	if err = c.link.Subscribe(ctx, filters...); errors.Is(err, link.ErrRefused) {
		missed = err
	} else if err != nil {
		return nil, err
	}
	round, err := c.awaitReplay(ctx, hear)
	if err != nil || round.bytes <= safeReplayBytes || round.messages == 1 {
		return missed, err
	}
	whole, err := c.checkReplay(ctx, filters, round.firstTopic, hear)
	if missed == nil && !whole {
		missed = errDropped
	}
	return missed, err
}

// checkReplay looks for loss, of which MQTT gives no sign, by asking again with a retained topic as a marker at the end.
// A full queue drops the marker too. One that was full only for a while drops other topics each time.
func (c *Client) checkReplay(ctx context.Context, filters []string, marker string, hear hearer) (whole bool, err error) {
	ask := func(filters ...string) (markerCame bool, err error) {
		c.intake.beginRound()
		if err = c.link.Resubscribe(filters...); err == nil {
			_, err = c.awaitReplay(ctx, hear)
		}
		return c.intake.cameForEach(marker, filters), err
	}
	// Some brokers send a topic once, however many of a request's filters match it.
	markerWorks, err := ask(marker, marker)
	for try := 0; try < replayChecks && !whole && err == nil; try++ {
		var markerCame bool
		markerCame, err = ask(append(slices.Clip(filters), marker)...)
		whole = (markerCame || !markerWorks) && !c.intake.lacksAny(filters)
	}
	return whole, err
}

// awaitReplay returns once the broker has answered a later request, with no retained message before the answer.
func (c *Client) awaitReplay(ctx context.Context, hear hearer) (tally, error) {
	for patience := replayWait; ; {
		before := c.intake.tally()
		if err := wake.Sleep(ctx, replayPause); err != nil {
			return before, err
		}
		if c.intake.handOver(mostWaitingBytes, hear); c.intake.tally() != before {
			continue
		}
		request, cancel := context.WithTimeout(ctx, patience)
		err := c.link.Unsubscribe(request, c.settings.tree("none").Of("none"))
		cancel()
		if errors.Is(err, context.DeadlineExceeded) { // a full queue drops answers too
			patience *= 2
		} else if err != nil || c.intake.tally() == before {
			return before, err
		}
	}
}
