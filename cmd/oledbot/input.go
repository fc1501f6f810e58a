package main

import (
	"context"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/oledbot/oledbot/internal/payload"
	"github.com/oledbot/oledbot/internal/wake"
)

func addFileFlag(command *cobra.Command) {
	command.Flags().StringP("file", "f", "", "take the message from a text or picture `FILE`")
}

func isInArguments(args []string) bool { return len(args) > 1 || len(args) == 1 && args[0] != "-" }

// openInput opens the file, or else standard input.
func openInput(command *cobra.Command, args []string) (io.ReadCloser, error) {
	switch path := command.Flag("file").Value.String(); {
	case path != "" && len(args) > 0:
		return nil, usagef("give a message or --file, not both")
	case path != "" && path != "-":
		file, err := os.Open(path)
		if err != nil {
			return nil, usageError{err}
		}
		return file, nil
	case len(args) == 0 && path == "" && term.IsTerminal(int(os.Stdin.Fd())):
		return nil, usagef("nothing to show: give a message, --file, or - for standard input")
	}
	return io.NopCloser(os.Stdin), nil
}

// readMessage takes the arguments, or else the file, or else standard input.
func readMessage(command *cobra.Command, args []string, limit int) ([]byte, error) {
	from, err := openInput(command, args)
	if err != nil {
		return nil, err
	}
	defer from.Close()
	if isInArguments(args) {
		return []byte(strings.Join(args, " ")), nil
	}
	message, err := readAll(command.Context(), io.LimitReader(from, int64(limit)+1))
	if len(message) > limit {
		return nil, usagef("the message is above the limit of %d bytes", limit)
	}
	if len(message) == 0 && err == nil { // more likely a failed command than a wish for a blank screen
		return nil, usagef("the input is empty: give a message, or '' to clear the screen")
	}
	return message, err
}

// readAll gives up at a signal, which does not interrupt a read of standard input.
func readAll(ctx context.Context, from io.Reader) ([]byte, error) {
	var content []byte
	done := wake.WhenDone(func() (err error) {
		content, err = io.ReadAll(from)
		return err
	})
	select {
	case err := <-done:
		return content, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// topicFor tells a picture from text.
func topicFor(message []byte) string {
	if payload.IsPicture(message) {
		return "bitmap"
	}
	return "text"
}
