// Package live fills a card's fields in from Go templates.
package live

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"text/template"
	"time"

	"github.com/oledbot/oledbot/driver/render"
)

// Fields holds a card's templates, or what they gave.
type Fields struct{ Title, Icon, Text, Progress, QR string }

type field struct {
	name string
	text *string
}

func (f *Fields) list() []field {
	return []field{{"title", &f.Title}, {"icon", &f.Icon}, {"text", &f.Text}, {"progress", &f.Progress}, {"qr", &f.QR}}
}

// Card makes a card from filled fields.
func (f *Fields) Card() (render.Card, error) {
	card := render.Card{Title: f.Title, Icon: f.Icon, Text: f.Text, QR: f.QR}
	if f.Progress == "" {
		return card, nil
	}
	progress, err := strconv.ParseFloat(f.Progress, 64)
	if err != nil {
		return card, fmt.Errorf("progress %.40q is not a number", f.Progress)
	}
	card.Progress = new(min(max(progress, 0), 100))
	return card, nil
}

// Form is parsed templates. It is for one goroutine at a time.
type Form struct {
	templates []*template.Template
	builtIns  builtIns
}

// Parse checks the templates. Unless fed, they may not use a value.
func Parse(templates Fields, fed bool) (*Form, error) {
	f := &Form{}
	for _, source := range templates.list() {
		t, err := template.New(source.name).Option("missingkey=error").Funcs(f.builtIns.functions()).Parse(*source.text)
		if err != nil {
			return nil, err
		}
		f.templates = append(f.templates, t)
	}
	// Go finds these two faults only when it runs a template.
	_, err := f.Fill(nil, time.Now())
	switch {
	case err == nil:
	case strings.Contains(err.Error(), "not defined") || strings.Contains(err.Error(), "wrong number of args"):
		return nil, err
	case !fed:
		return nil, fmt.Errorf("%w: a page that shows a value needs a topic", err)
	}
	return f, nil
}

// Ticks reports whether the last Fill used something that changes by itself.
func (f *Form) Ticks() bool { return f.builtIns.ticks }

// Fill runs the templates over a value, which may be nil. A field that fails is left empty.
func (f *Form) Fill(value *Value, now time.Time) (fields Fields, problems error) {
	f.builtIns.now, f.builtIns.ticks = now, false
	if value == nil {
		value = &Value{}
	}
	for i, result := range fields.list() {
		var out bounded
		err := f.templates[i].Execute(&out, value.data)
		if err == nil && strings.Contains(out.String(), "<no value>") {
			err = fmt.Errorf("%s has no value to show", result.name)
		}
		if problems = errors.Join(problems, err); err == nil {
			*result.text = strings.TrimSpace(out.String())
		}
	}
	return fields, problems
}

type bounded struct{ strings.Builder }

func (b *bounded) Write(text []byte) (int, error) {
	if b.Len()+len(text) > render.MaxText {
		return 0, fmt.Errorf("the result is above the limit of %d bytes", render.MaxText)
	}
	return b.Builder.Write(text)
}
