package adaptor_test

import (
	"fmt"
	"log"

	"github.com/oledbot/oledbot/adaptor"
)

func ExampleNew() {
	board, err := adaptor.New("firmata", "tcp://192.168.1.50:3030")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(board.Name())
	// Output: firmata
}
