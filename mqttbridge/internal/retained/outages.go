package retained

func (l *Ledger) each(visit func(topic string, e *entry)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for topic, e := range l.topics {
		visit(topic, e)
	}
}

// Connected begins a new connection.
func (l *Ledger) Connected() {
	l.each(func(_ string, e *entry) { e.contact = min(e.contact, unheard) })
}

// Unfollowed notes that no more messages will come on some topics, so a later replay is judged as after an outage.
func (l *Ledger) Unfollowed(is func(topic string) bool) {
	l.each(func(topic string, e *entry) {
		if is(topic) {
			e.contact = lapsed
		}
	})
}

// Restarted makes every retained message count as changed, as it does in a new run. Deletions are still noticed.
func (l *Ledger) Restarted() {
	stopped := l.LastHeard()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.absences.endRun(stopped)
	for _, e := range l.topics {
		if e.doubt == nil {
			e.doubt, e.doubtBegan = &doubt{}, l.stamp()
		}
		e.doubt.restarted, e.habit.unasked = true, nil
	}
}

// StoreLost notes that the broker has lost its store, so whatever it replays was published since.
func (l *Ledger) StoreLost() {
	l.each(func(topic string, e *entry) {
		if e.contact <= unheard {
			l.learn(topic, e, aged{})
		}
	})
}

func (l *Ledger) list(wanted func(*entry) bool) (topics []string) {
	l.each(func(topic string, e *entry) {
		if e.kind != Event && wanted(e) {
			topics = append(topics, topic)
		}
	})
	return topics
}

// Unheard lists the topics that have had no message on this connection: all of them, or only those that were retained.
func (l *Ledger) Unheard(onlyHeld bool) []string {
	return l.list(func(e *entry) bool { return e.contact <= unheard && (e.held.digest != 0 || !onlyHeld) })
}

// Retained lists the topics on which the broker was last known to retain a message.
func (l *Ledger) Retained() []string {
	return l.list(func(e *entry) bool { return e.held.digest != 0 })
}

// Lapsed lists the topics that have had no message since they were unfollowed.
func (l *Ledger) Lapsed() []string { return l.list(func(e *entry) bool { return e.contact == lapsed }) }
