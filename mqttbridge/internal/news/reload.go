package news

import (
	"context"
	"maps"
	"slices"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/wildcard"
)

const maxGaps = 1024

// gaps holds, for filters that were once followed, since when messages may have been missed.
type gaps map[string]clock.Stamp

func (g gaps) begin(filters []string, since clock.Stamp) {
	for _, filter := range filters {
		if _, open := g[filter]; !open && len(g) < maxGaps {
			g[filter] = since
		}
	}
}

func (g gaps) end(filters []string) {
	maps.DeleteFunc(g, func(filter string, _ clock.Stamp) bool { return slices.Contains(filters, filter) })
}

// since is the earliest that a message which was missed on a topic can have been sent.
func (g gaps) since(name string) (latest clock.Stamp) {
	for filter, began := range g {
		if wildcard.Matches(filter, name) && began.Compare(latest) > 0 {
			latest = began
		}
	}
	return latest
}

// FollowReloads catches up after each reload, and gives up the filters that it dropped. It returns when ctx ends or a request fails.
func (r *Receiver) FollowReloads(ctx context.Context) error {
	for {
		gone, again := r.Pages.expire()
		r.noteUnfollowed(gone)
		if err := r.conn.Follow(ctx); err != nil {
			return err
		}
		select {
		case <-r.Pages.replaced:
			if err := r.replayForPages(ctx); err != nil {
				return err
			}
		case <-again:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// noteUnfollowed begins an outage for some filters alone.
func (r *Receiver) noteUnfollowed(filters []string) {
	if len(filters) == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.gaps.begin(slices.DeleteFunc(filters, func(f string) bool { return !slices.Contains(r.upToDate, f) }), r.Ledger.LastHeard())
	r.Ledger.Unfollowed(func(name string) bool {
		_, ours := r.Tree.Rest(name)
		return !ours && !r.isForPages(name)
	})
}

func (t *Tracker) isForPages(name string) bool { return len(t.Pages.Matching(name, false)) > 0 }

// replayForPages has the broker send all that it retains for the pages, and notices what was deleted while it was not followed.
func (r *Receiver) replayForPages(ctx context.Context) error {
	filters := r.Pages.Filters()
	if len(filters) == 0 {
		return nil
	}
	r.recallOffline()
	r.mu.Lock()
	r.replayed, r.markers = map[string]bool{}, map[string]int{}
	r.mu.Unlock()
	if err := r.conn.Follow(ctx); err != nil {
		return err
	}
	filters = slices.DeleteFunc(slices.Clone(filters), func(filter string) bool { return !r.conn.HasFilter(filter) })
	allowed, err := r.conn.Replay(ctx, filters, func() error { return r.awaitReplay(ctx, newMarker()) })
	if err == nil {
		err = r.askForThePagesRest(ctx)
	}
	if err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if allowed {
		// A later reload may have brought filters whose replay is still to come.
		r.release(r.deletions(slices.DeleteFunc(r.Ledger.Lapsed(), func(name string) bool {
			return !slices.ContainsFunc(filters, func(filter string) bool { return wildcard.Matches(filter, name) })
		})))
	}
	r.gaps.end(filters)
	r.upToDate, r.replayed = filters, nil
	return nil
}

// askForThePagesRest names the retained topics that the filters have not brought, as some brokers replay nothing to a wildcard.
func (r *Receiver) askForThePagesRest(ctx context.Context) error {
	if err := r.awaitQuiet(ctx, "", afterMarker); err != nil {
		return err
	}
	missing := slices.DeleteFunc(r.Ledger.Retained(), func(name string) bool { return !r.isForPages(name) || !r.isMissing(name) })
	if len(missing) == 0 {
		return nil
	}
	if err := r.askByName(ctx, missing); err != nil {
		return err
	}
	return r.awaitQuiet(ctx, "", replayQuiet)
}
