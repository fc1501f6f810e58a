package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/compose"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/pagefile"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/preview"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/config"
)

func addCommand() *cobra.Command {
	var printOnly bool
	var display string
	command := &cobra.Command{
		Use:   "add NAME...",
		Short: "Add a page for a device, some of its entities, or a topic",
		Example: `  oledbot add "Kitchen sensor"
  oledbot add "Kitchen sensor" temperature battery
  oledbot add "Front door" "Back door" --display hall
  oledbot add tele/washer/SENSOR ENERGY.Power --print`,
		RunE: func(command *cobra.Command, names []string) error {
			if len(names) == 0 {
				return usagef("name a device or a topic: `oledbot find` lists them")
			}
			c, to, err := findDestination(command, display)
			if err != nil {
				return err
			}
			heard, err := survey(command, c)
			if err != nil {
				return err
			}
			page, err := pageFor(command, heard, names)
			if err != nil {
				return usageError{err}
			}
			return to.add(command, page, heard, printOnly)
		},
	}
	command.Flags().BoolVar(&printOnly, "print", false, "print the page, and change no file")
	command.Flags().StringVarP(&display, "display", "d", "", "the display's `NAME` (default: the first)")
	addSurveyFlags(command)
	return command
}

func pageFor(command *cobra.Command, heard *catalog.Catalog, names []string) (compose.Page, error) {
	things, notes, err := choose.From(heard).Named(names)
	if err != nil {
		return compose.Page{}, err
	}
	page, leftOut, err := compose.New(things)
	for _, note := range append(notes, leftOut...) {
		command.PrintErrln("oledbot:", terminal.Printable(note))
	}
	return page, err
}

// destination is a display in a file.
type destination struct {
	path    string
	index   int
	display config.Display
	missing error // why there is no file to add to
}

// findDestination also gives the configuration that says how to reach the broker.
func findDestination(command *cobra.Command, name string) (*config.Config, destination, error) {
	c, err := clientConfig(command)
	path := findConfig(command)
	switch {
	case err != nil && path != "":
		c, err = configWithoutFile(command, err)
		return c, destination{missing: fmt.Errorf("%s does not load", path)}, err
	case err != nil:
		return nil, destination{}, err
	case path == "":
		return c, destination{missing: errors.New("there is no oledbot.yaml here or in /etc/oledbot: write one with `oledbot config init`, or give --config")}, nil
	case isForbidden(path):
		return c, destination{missing: fmt.Errorf("may not read %s: use sudo", path)}, nil
	}
	var names []string
	for i, d := range c.Displays {
		if name == "" || strings.EqualFold(d.Name, name) {
			return c, destination{path: path, index: i, display: d}, nil
		}
		names = append(names, d.Name)
	}
	return nil, destination{}, usagef("%s has no display %q, only %s", path, name, strings.Join(names, ", "))
}

// configWithoutFile stands in for a file that does not load, if the flags or the environment name the broker.
// It says at once what is wrong with the file, as that may hold a login or a prefix which is now lacking.
func configWithoutFile(command *cobra.Command, errFile error) (*config.Config, error) {
	if !brokerIsGiven(command) {
		return nil, fmt.Errorf("%w\nto have the page printed all the same, give --broker", errFile)
	}
	c, err := clientConfigFromFlags(command)
	if err == nil {
		for line := range strings.SplitSeq(errFile.Error(), "\n") {
			printWarning(command, line)
		}
	}
	return c, err
}

func (to destination) add(command *cobra.Command, page compose.Page, heard *catalog.Catalog, printOnly bool) error {
	obstacle, there := to.missing, false
	if obstacle == nil {
		pages, err := pagefile.Pages(to.path, to.index)
		page.ID, there = page.Among(pages)
		obstacle = err
	}
	text := page.YAML()
	alone, err := preview.Alone(text)
	if err != nil {
		return err
	}
	if printOnly {
		fmt.Print(pagefile.Item(text, 0))
		return nil
	}
	if there {
		fmt.Printf("The page %q of %s shows that already, in %s\n", page.ID, to.display.Name, to.path)
		return nil
	}
	if obstacle == nil {
		obstacle = pagefile.Add(to.path, to.index, text, func(trial string) error { return checkFile(command, trial) })
	}
	if obstacle != nil {
		fmt.Print(pagefile.Item(text, 0))
		return fmt.Errorf("%w\nnothing was changed: the page above goes under a display's pages", obstacle)
	}
	fmt.Printf("Added the page %q to %s, in %s\n", page.ID, to.display.Name, to.path)
	glass, warnings, err := preview.Draw(alone, to.display, heard)
	fmt.Print(terminal.Picture(to.display.Name, glass))
	for _, warning := range slices.DeleteFunc(append(warnings, err), func(err error) bool { return err == nil }) {
		printWarning(command, warning.Error())
	}
	return nil
}

// checkFile refuses what a reload would.
func checkFile(command *cobra.Command, path string) error {
	c, err := config.Load(path, overrides(command))
	if err != nil {
		return err
	}
	return errors.Join(c.Mistakes...)
}
