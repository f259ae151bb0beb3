package wire

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// ProtocolVersion is the version of the messaging protocol that is spoken.
const ProtocolVersion = "5.3"

var delimiter = []byte("<IDS|MSG>")

var hashes = map[string]func() hash.Hash{
	"hmac-sha1":   sha1.New,
	"hmac-sha256": sha256.New,
	"hmac-sha384": sha512.New384,
	"hmac-sha512": sha512.New,
}

// Message is a message from a client whose signature has been verified.
type Message struct {
	Type    string
	Content json.RawMessage

	header json.RawMessage // quoted whole in everything that the message causes
	route  [][]byte        // the frames before the delimiter
	from   *peer
	socket *socket
}

// Annotated is the content of a message that also has metadata.
type Annotated struct {
	Content  any
	Metadata json.RawMessage
}

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// rememberedSignatures is the least number of past messages whose replay is noticed.
const rememberedSignatures = 1 << 15

// A codec signs, verifies and frames messages.
type codec struct {
	key     []byte
	hash    func() hash.Hash
	session string
	sent    atomic.Uint64

	mu            sync.Mutex
	recent, older map[string]bool // signatures seen
}

func newCodec(c Connection) *codec {
	return &codec{key: []byte(c.Key), hash: hashes[c.SignatureScheme], session: rand.Text(), recent: map[string]bool{}}
}

func (c *codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c *codec) replayed(signature string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.recent[signature] || c.older[signature] {
		return true
	}
	if len(c.recent) == rememberedSignatures {
		c.older, c.recent = c.recent, map[string]bool{}
	}
	c.recent[signature] = true
	return false
}

func (c *codec) decode(frames [][]byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, delimiter) })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("its frames are not those of a Jupyter message")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(c.key) > 0 {
		if !hmac.Equal(signature, c.sign(parts)) {
			return nil, errors.New("its signature is wrong")
		}
		if c.replayed(string(signature)) {
			return nil, errors.New("it repeats an earlier message")
		}
	}
	for _, part := range parts {
		if !json.Valid(part) {
			return nil, errors.New("a part of it is not JSON")
		}
	}
	var h struct {
		Type string `json:"msg_type"`
	}
	if json.Unmarshal(parts[0], &h) != nil || h.Type == "" {
		return nil, errors.New("its header names no message type")
	}
	return &Message{Type: h.Type, Content: parts[3], header: parts[0], route: frames[:at]}, nil
}

// encode frames a message that parent, which may be nil, has caused.
func (c *codec) encode(route [][]byte, parent *Message, messageType string, content any) ([][]byte, error) {
	metadata := json.RawMessage("{}")
	if annotated, ok := content.(Annotated); ok {
		content, metadata = annotated.Content, annotated.Metadata
	}
	body, err := json.Marshal(content)
	if err != nil {
		return nil, err
	}
	head, err := json.Marshal(header{
		ID:       fmt.Sprintf("%s_%d", c.session, c.sent.Add(1)),
		Type:     messageType,
		Session:  c.session,
		Username: "kernel",
		Date:     time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
		Version:  ProtocolVersion,
	})
	if err != nil {
		return nil, err
	}
	parts := [][]byte{head, []byte("{}"), metadata, body}
	if parent != nil {
		parts[1] = parent.header
	}
	return slices.Concat(route, [][]byte{delimiter, c.sign(parts)}, parts), nil
}
