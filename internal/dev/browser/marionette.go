package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"time"
)

// marionette is a connection in Firefox's own form of the WebDriver protocol.
// Each message is JSON, after its length and a colon.
type marionette struct {
	conn   net.Conn
	reader *bufio.Reader
	sent   int
}

// object is a JSON object in a command.
type object map[string]any

func (m *marionette) read() ([]byte, error) {
	if err := m.conn.SetDeadline(time.Now().Add(2 * patience)); err != nil {
		return nil, err
	}
	var length int
	if _, err := fmt.Fscanf(m.reader, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(m.reader, message)
	return message, err
}

// call sends a command, and decodes the value of its result into a pointer, unless that is nil.
func (m *marionette) call(command string, parameters object, value any) error {
	m.sent++
	request, err := json.Marshal([]any{0, m.sent, command, parameters})
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(m.conn, "%d:%s", len(request), request); err != nil {
		return err
	}
	reply, err := m.read()
	if err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	var failure struct{ Error, Message string }
	result := struct{ Value any }{value}
	if err := json.Unmarshal(reply, &[]any{nil, nil, &failure, &result}); err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	if failure.Error != "" {
		return fmt.Errorf("%s: %s: %s", command, failure.Error, failure.Message)
	}
	return nil
}
